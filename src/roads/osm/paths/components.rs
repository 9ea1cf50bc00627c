//! Strongly connected components, by Tarjan's method without recursion.

use super::Graph;

const UNSEEN: u32 = u32::MAX;

/// For each vertex, a vertex that stands for its component.
pub(in crate::roads) fn strong_components(graph: &Graph) -> Vec<u32> {
    let mut components = vec![UNSEEN; graph.len()];
    // A vertex is numbered by its place on the stack of those with no component yet.
    let (mut numbers, mut open) = (vec![UNSEEN; graph.len()], Vec::new());
    // A vertex, how many of its arcs are done, and the lowest number that it reaches.
    let mut trail: Vec<(u32, usize, u32)> = Vec::new();
    for root in 0..graph.len() as u32 {
        if numbers[root as usize] == UNSEEN {
            trail.push((root, 0, UNSEEN));
        }
        while let Some((vertex, done, lowest)) = trail.last_mut() {
            if *lowest == UNSEEN {
                *lowest = open.len() as u32;
                numbers[*vertex as usize] = *lowest;
                open.push(*vertex);
            }
            if let Some(arc) = graph.of(*vertex).get(*done) {
                *done += 1;
                match (numbers[arc.vertex as usize], components[arc.vertex as usize]) {
                    (UNSEEN, _) => trail.push((arc.vertex, 0, UNSEEN)),
                    (number, UNSEEN) => *lowest = number.min(*lowest),
                    _ => {}
                }
                continue;
            }
            let (vertex, lowest) = (*vertex, *lowest);
            trail.pop();
            if lowest == numbers[vertex as usize] {
                open.drain(lowest as usize..).for_each(|it| components[it as usize] = vertex);
            } else if let Some(parent) = trail.last_mut() {
                parent.2 = parent.2.min(lowest);
            }
        }
    }
    components
}
