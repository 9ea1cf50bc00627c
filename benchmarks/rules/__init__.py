"""Problems under the rules of a working day, and the one check of their plans."""
