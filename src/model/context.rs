//! What a problem carries for the people who read its plan. No solver looks at it.

use std::sync::Arc;
use std::time::Duration;

use super::{Sites, Streets, Unit};

#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub(crate) sites: Sites,
    pub(crate) unit: Option<Unit>,
    /// When the vehicles leave, from midnight.
    pub(crate) departure: Option<Duration>,
    pub(crate) streets: Option<Arc<dyn Streets>>,
}

/// The streets only illustrate the costs.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        (&self.sites, self.unit, self.departure) == (&other.sites, other.unit, other.departure)
    }
}
