//! Closed walks that use every arc of a balanced graph once (Hierholzer).

/// The walk through the connected part around `root`, which begins and ends there. `take_arc`
/// removes some arc out of a vertex, and returns its head.
pub(crate) fn euler_circuit<V: Copy>(root: V, mut take_arc: impl FnMut(V) -> Option<V>) -> Vec<V> {
    let (mut trail, mut circuit) = (vec![root], Vec::new());
    while let Some(&at) = trail.last() {
        match take_arc(at) {
            Some(next) => trail.push(next),
            None => circuit.extend(trail.pop()),
        }
    }
    circuit.reverse();
    circuit
}
