//! Narrows a problem to the stops of one day. The other locations keep their rows, and are left out.

use crate::model::{FleetVehicle, Location, Sites};

#[derive(Clone, Debug)]
pub(crate) struct Selection {
    /// For each location.
    pub(crate) is_listed: Vec<bool>,
    /// Whether only the listed locations have true positions.
    pub(crate) lacks_positions: bool,
}

impl Selection {
    /// Adds the unlisted locations at which no vehicle starts or ends to `left_out`. Positions go
    /// where a route could pass a location that has none.
    pub(super) fn apply(
        &self,
        vehicles: &[FleetVehicle],
        revisit: bool,
        left_out: &mut Vec<Location>,
        sites: &mut Sites,
        notes: &mut Vec<String>,
    ) {
        let mut is_kept = self.is_listed.clone();
        vehicles.iter().flat_map(FleetVehicle::places).for_each(|place| is_kept[place] = true);
        if self.lacks_positions && (revisit || is_kept != self.is_listed) {
            sites.positions = None;
            notes.push(
                "there is no map: routes may pass a location that the list of stops lacks".into(),
            );
        }
        left_out.extend((0..is_kept.len()).filter(|&row| !is_kept[row]).map(Location::new));
        left_out.sort_unstable();
        left_out.dedup();
    }
}
