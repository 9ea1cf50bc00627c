//! Finds tasks by the names that a plan gives them.

use std::collections::HashMap;

use super::tasks::unknown;
use crate::model::{Error, Node, Problem, Role, folded};

pub(crate) struct TaskNames<'a> {
    problem: &'a Problem,
    stops: Vec<String>,
    shipments: Vec<String>,
    /// By whether it is a shipment's, the place of each name as it is and as it is folded.
    places: HashMap<(bool, String), Option<usize>>,
}

impl<'a> TaskNames<'a> {
    pub(crate) fn new(problem: &'a Problem) -> Self {
        let of = |role| -> Vec<String> {
            let tasks = problem.each_stop().filter(|&task| problem.role(task) == role);
            tasks.map(|task| problem.stop_name(task).into()).collect()
        };
        let (stops, shipments, mut places) = (of(Role::Stop), of(Role::Pickup), HashMap::new());
        for (is_shipment, names) in [(false, &stops), (true, &shipments)] {
            for (place, name) in names.iter().enumerate() {
                let entry = places.entry((is_shipment, folded(name)));
                entry.and_modify(|it| *it = None).or_insert(Some(place));
            }
            places.extend(
                names.iter().zip(0..).map(|(it, at)| ((is_shipment, it.clone()), Some(at))),
            );
        }
        Self { problem, stops, shipments, places }
    }

    /// Case and spacing count only where they tell two names apart.
    pub(crate) fn find(&self, role: Role, name: &str) -> Option<Node> {
        let place = |name: String| *self.places.get(&(role != Role::Stop, name))?;
        let place = place(name.into()).or_else(|| place(folded(name)))?;
        match role {
            Role::Stop => Some(place),
            Role::Pickup => Some(self.stops.len() + 2 * place),
            Role::Delivery => Some(self.stops.len() + 2 * place + 1),
            _ => None,
        }
        .map(Node::new)
        .filter(|task| task.index() < self.problem.stops.len())
    }

    pub(crate) fn get(&self, role: Role, name: &str) -> Result<Node, Error> {
        let (thing, known) =
            if role == Role::Stop { ("stop", &self.stops) } else { ("shipment", &self.shipments) };
        self.find(role, name).ok_or_else(|| unknown(thing, name, known.iter().map(String::as_str)))
    }
}
