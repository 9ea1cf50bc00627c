//! What tasks put on a vehicle and take off it, for each kind of load.

use crate::model::text::wording::{column_flag, counted, quoted};
use crate::model::{Amount, Error, Loads, Node, Problem, Role, Scale};

/// What one task does to one kind of load.
#[derive(Clone, Copy, Default)]
pub(crate) struct Handling {
    /// On board from where the trip begins.
    pub(crate) brought: f64,
    /// What comes off, and what then goes on.
    pub(crate) off: f64,
    pub(crate) on: f64,
}

impl Problem {
    pub(crate) fn handling(&self, task: Node, kind: usize) -> Handling {
        let terms = self.terms(task);
        let load = |loads| Loads::get(loads, kind).unwrap_or(0.0);
        match self.role(task) {
            Role::Pickup => Handling { on: load(&terms.amount), ..Handling::default() },
            Role::Delivery => Handling { off: load(&terms.amount), ..Handling::default() },
            _ => {
                let first = self.demands.get(task.index()).copied().filter(|_| kind == 0);
                let brought = first.unwrap_or(load(&terms.demand));
                Handling { brought, off: brought, on: load(&terms.pickup) }
            }
        }
    }

    /// Whether what is on board is just the demands that are still to come.
    pub(crate) fn has_plain_loads(&self) -> bool {
        self.listed.as_ref().is_none_or(|it| {
            !(it.rules.pickup || it.rules.amount || it.has_reloads) && self.kinds_of_load < 2
        })
    }

    /// What is on board of one `kind` on leaving the start, and then each of the `calls`. `None` is
    /// a reload.
    pub(crate) fn on_board(&self, calls: &[Option<Node>], kind: usize) -> Vec<Amount> {
        let amount = |load| self.load_scale.original(load);
        let mut loads = Vec::new();
        for trip in calls.split(Option::is_none) {
            let handlings = trip.iter().flatten().map(|&task| self.handling(task, kind));
            let mut load =
                handlings.clone().fold(amount(0.0), |sum, it| sum.plus(amount(it.brought)));
            loads.push(load);
            loads.extend(handlings.map(|it| {
                load = load.minus(amount(it.off)).plus(amount(it.on));
                load
            }));
        }
        loads
    }

    /// Checks that all loads and capacities have as many kinds, and finds a scale that holds them.
    pub(super) fn settle_loads(&mut self) -> Result<(), Error> {
        let mut lists: Vec<(usize, Box<dyn Fn() -> String>)> = Vec::new();
        for (task, listed) in self.each_stop().filter_map(|it| Some((it, self.listed.as_ref()?))) {
            let terms = &listed.terms[task];
            for (key, loads) in
                [("demand", &terms.demand), ("pickup", &terms.pickup), ("amount", &terms.amount)]
            {
                loads.iter().for_each(|it| {
                    lists.push((it.0.len(), Box::new(move || listed.place(task, key))))
                });
            }
        }
        let takes_default =
            |task| self.terms(task).demand.is_none() && self.demand(task).to_f64() > 0.0;
        if !self.demands.is_empty() && self.each_stop().any(takes_default) {
            lists.push((1, Box::new(|| "demand".into())));
        }
        for vehicle in &self.vehicles {
            let place = || format!("capacity of vehicle {}", quoted(&vehicle.name));
            vehicle.limits.capacity.iter().for_each(|it| lists.push((it.0.len(), Box::new(place))));
        }
        let kinds = lists.first().map_or(0, |first| first.0);
        if let Some((length, place)) = lists.iter().find(|(length, _)| *length != kinds) {
            let cause = format!(
                "it has {} of load, but {} has {kinds}",
                counted(*length, "kind"),
                lists[0].1()
            );
            return Err(Error::bad_input(cause)
                .at(place())
                .fix("give one number for each kind, everywhere"));
        }
        drop(lists);
        let all = self.each_stop().flat_map(|task| (0..kinds).map(move |kind| (task, kind)));
        let figures =
            all.map(|(task, kind)| self.handling(task, kind)).flat_map(|it| [it.brought, it.on]);
        let figures: Vec<f64> = figures.filter(|&figure| figure > 0.0).collect();
        self.kinds_of_load = if figures.is_empty() { 0 } else { kinds };
        let has_reloads = self.vehicles.iter().any(|vehicle| vehicle.limits.reload.is_some());
        self.listed.iter_mut().for_each(|listed| listed.has_reloads = has_reloads);
        self.load_scale = Scale::holding(&figures);
        if figures.is_empty() && self.vehicles.iter().any(|it| it.limits.capacity.is_some()) {
            let flag = self.context.sites.likeliest_load().map(|heading| {
                format!(" (--column {} reads that column as one)", column_flag("demand", heading))
            });
            let flag = flag.unwrap_or_default();
            self.notes.push(format!("no stop has a demand, so the capacity binds nothing{flag}"));
        }
        Ok(())
    }
}
