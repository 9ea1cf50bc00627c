//! What a column can say, and the headings that say it without `--column`.
//!
//! A heading is listed only if it can mean nothing else. Spellings are a heading's
//! [key](Heading::key), and an earlier one wins.

use crate::formats::table::Heading;
use crate::model::Error;
use crate::model::wording::{did_you_mean, quoted};

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Role {
    /// As `--column` names it.
    pub(crate) key: &'static str,
    /// Whether several columns can have it. Their headings may then be numbered.
    pub(super) repeats: bool,
    spellings: &'static str,
    pub(crate) help: &'static str,
}

const fn one(key: &'static str, help: &'static str, spellings: &'static str) -> Role {
    Role { key, repeats: false, spellings, help }
}

const fn many(key: &'static str, help: &'static str, spellings: &'static str) -> Role {
    Role { key, repeats: true, spellings, help }
}

/// The roles of positions and names have no spellings here: more than a heading decides those.
#[rustfmt::skip]
pub(super) const OF_STOPS: &[Role] = &[
    one("name", "What the plan calls it", ""),
    one("at", "The name of its place, where many rows can have one", ""),
    one("lat", "Latitude, in degrees", ""),
    one("lon", "Longitude, in degrees", ""),
    one("position", "Both in one cell: 51.5, -0.12, or POINT (-0.12 51.5)", ""),
    many("address", "Its address, or a part of that", ""),
    one("x", "With y, a position on a plane", ""),
    one("y", "With x, a position on a plane", ""),
    one("type", "Delivery; Return or Pickup, whose load is taken on board; or Depot", ""),
    one("service", "The time spent there",
        "service servicetime serviceduration stoptime stopduration dwell dwelltime timeonsite visitduration \
         unloadingtime duration visitlength visittime timeatstop unload unloading unloadtime processingtime \
         processing jobduration deliveryservice deliveryservicetime"),
    one("setup", "More time, unless the stop before was at the same place", "setup setuptime parkingtime"),
    many("demand", "A load that is delivered, or that a shipment carries",
        "demand demands load quantity qty weight volume pallets parcels packages boxes units kg"),
    many("pickup", "A load that is taken to the depot", "pickup pickups backhaul pickupamount pickupquantity pickupqty"),
    many("window", "When the service may begin: 8-12, or 08:00-12:00; 14:00-17:00",
        "window windows timewindow timewindows tw deliverywindow deliverywindows servicewindow arrivalwindow \
         timeslot slot deliveryslot openinghours deliveryhours"),
    many("opens", "The earliest time at which the service may begin",
        "opens open from start opening opentime openingtime openfrom ready readytime starttime timefrom fromtime \
         timestart notbefore earliest earliesttime earliestarrival earlieststart earliestdelivery twstart twfrom \
         twopen twearly windowstart windowfrom windowopen windowopens timewindowstart timewindowfrom \
         deliverywindowstart deliverywindowfrom slotstart slotfrom availablefrom deliverfrom deliveryfrom \
         deliverafter deliveryopens visitfrom"),
    many("closes", "The latest time at which it may begin",
        "closes close to until end closing closetime closingtime openuntil opento endtime timeto totime timeend \
         notafter latest latesttime latestarrival lateststart latestdelivery twend twto twclose twlate windowend \
         windowto windowclose windowcloses timewindowend timewindowto deliverywindowend deliverywindowto slotend \
         slotto availableto availableuntil deliverto deliveryto deliveruntil deliverby deliverbefore arriveby \
         deliverycloses visitto"),
    one("appointment", "The time at which the service begins", "appointment appointmenttime appt appttime"),
    one("date", "The day of the row's times", ""),
    one("due", "The service ends by this time, or by the end of this date", "due duedate duetime dueby deadline finishby"),
    one("release", "Its goods cannot leave the depot sooner", "release releasetime"),
    one("late_cost", "Lets it be late, at this cost for each unit of time", "latecost latecostper latepenalty latepenaltyper"),
    one("max_late", "Lets it be late by at most so much", "maxlate maxlateness"),
    many("skills", "What the vehicle must have: a list, or yes or no under the skill's name",
        "skills skill requiredskills requiredskill skillsrequired skillrequired skillid skillids"),
    one("vehicles", "Only these vehicles or drivers may serve it",
        "allowedvehicles requiredvehicle assignedvehicle allowedmachines eligiblemachines"),
    one("after", "The stops that come earlier on the same route", "after predecessor predecessors precedence"),
    one("optional", "Yes if it may be left out where it does not fit", "optional"),
    one("priority", "Of optional work, that with the higher number is kept first", "keeppriority"),
    one("prize", "It may be left out, and the total then grows by this", "skipcost skippenalty droppenalty"),
    one("group", "Of the stops with this label, exactly one is served", "oneof"),
    one("max_ride", "The longest time on board", "maxride maxridetime maximumride maximumridetime longestride maxtimeonboard"),
    one("together", "Those with this label share one vehicle", "together samevehicle"),
    one("cargo", "What kind of goods it is, for --apart", ""),
    one("kerbside", "Yes if the vehicle must stop on its side of the road", "kerbside curbside"),
    one("done", "With --now: yes if it is really done, or when the vehicle left it", ""),
    one("pickup_done", "The same of a shipment's pickup", ""),
    one("shipment", "A label that joins a Pickup row and a Delivery row into one shipment", ""),
    one("pickup_at", "Makes the row a shipment from the place of this name", "pickupat"),
    many("pickup_address", "The address at which a shipment is picked up", ""),
    one("pickup_lat", "Makes the row a shipment from this latitude", ""),
    one("pickup_lon", "And from this longitude", ""),
    one("pickup_position", "Both in one cell", ""),
    one("pickup_x", "The same on a plane", ""),
    one("pickup_y", "The same on a plane", ""),
    one("pickup_service", "The time spent at a shipment's pickup", "pickupservice pickupservicetime pickupduration"),
    many("pickup_window", "When the pickup may begin", "pickupwindow pickuptimewindow pickuptime pickupslot collectionwindow"),
    many("pickup_opens", "The earliest time at which it may begin",
        "pickupopens pickupfrom pickupstart pickupafter pickupearliest earliestpickup pickupwindowstart pickuptwstart collectfrom"),
    many("pickup_closes", "The latest",
        "pickupcloses pickupto pickupuntil pickupby pickupend pickuplatest latestpickup pickupwindowend pickuptwend collectby"),
];

#[rustfmt::skip]
pub(super) const OF_VEHICLES: &[Role] = &[
    one("name", "What the plan calls it", "name vehicle vehiclename van truck driver id vehicleid type machine bus"),
    one("driver", "Who drives it", "driver drivername"),
    one("count", "Makes the row so many like vehicles", "count quantity qty vehicles numberofvehicles"),
    one("start", "The name of the place where it starts, or open",
        "start startlocation startdepot startsat startat from origin depot base homedepot assigneddepot depotname depotid"),
    one("end", "Where it ends. Default: its start", "end endlocation enddepot endsat endat to destination finish"),
    one("start_lat", "The latitude of its start", ""),
    one("start_lon", "The longitude of its start", ""),
    one("start_position", "Both in one cell", ""),
    many("start_address", "The address of its start", ""),
    many("end_address", "The address of its end", ""),
    one("start_x", "The same on a plane", ""),
    one("start_y", "The same on a plane", ""),
    one("end_lat", "The latitude of its end", ""),
    one("end_lon", "The longitude of its end", ""),
    one("end_position", "Both in one cell", ""),
    one("end_x", "The same on a plane", ""),
    one("end_y", "The same on a plane", ""),
    many("capacity", "The most that it carries, of the load that the heading names",
        "capacity cap maxload payload maxweight maxcapacity seats"),
    one("min_stops", "The fewest stops on its route", "minstops minimumstops"),
    one("max_stops", "The most stops on its route", "maxstops maximumstops stoplimit maxjobs maxorders maxvisits maxtasks"),
    one("max_route", "The most that its route may cost", "maxroute maxcost max"),
    one("shift", "Its longest day, with waiting and breaks",
        "maxtime maxduration shift shiftlength maxshift shiftduration workingtime maxworkingtime maxworking"),
    one("max_distance", "Its longest way", "maxdistance maxlength range"),
    one("hours", "When it works: 08:00-16:30", "working availability shifttime shifttimes timewindow window"),
    one("opens", "The earliest time at which it leaves",
        "shiftstart shiftfrom starttime availablefrom workstart workfrom earliest earlieststart twstart timefrom \
         fromtime timestart windowstart timewindowstart opens open"),
    one("closes", "The time by which it is at its end",
        "shiftend shiftto endtime finishtime availableto availableuntil workend workto latest latestend twend timeto \
         totime timeend windowend timewindowend until closes close"),
    one("leave_by", "The latest time at which it leaves", "leaveby departby lateststart"),
    many("break", "The length of a break, or its fixed times",
        "break breaks lunch breakduration breaklength breaktime lunchbreak lunchduration lunchlength"),
    many("break_window", "When the break may begin: 11:00-12:30", "breakwindow lunchwindow"),
    many("break_opens", "The earliest time at which it may begin",
        "breakfrom lunchfrom breakstart lunchstart breakearliest lunchearliest breakafter lunchafter breakopens"),
    many("break_closes", "The latest",
        "breakby lunchby breakto lunchto breakuntil lunchuntil breaklatest lunchlatest breakend lunchend breakcloses"),
    one("max_driving", "The most time that it spends on travel", "maxdriving maxdrivingtime maxdrivetime maxtraveltime"),
    one("rest", "The length of the rest that its driver takes after so much driving or work", "restduration restlength"),
    one("rest_after_driving", "The most driving between two rests", "restafterdriving"),
    one("rest_after_working", "The most driving and service between two rests", "restafterworking restafterwork"),
    one("reload", "Yes if it may come back for more, or how often", "reloads reload maxreloads canreload"),
    one("reload_at", "The places where it does. Default: its start", "reloadat reloaddepot"),
    one("reload_service", "The time that a reload takes", "reloadtime reloadservice reloadduration"),
    many("skills", "What it has: a list, or yes or no under the skill's name", "skills skill skillid skillids"),
    one("first", "The stops with which its route begins", "firststop firststops"),
    one("profile", "The profile whose tables it uses. On a map: car, lorry, bicycle or foot", "profile"),
    one("height", "On a map, its height", ""),
    one("width", "On a map, its width", ""),
    one("length", "On a map, its length", ""),
    one("gross_weight", "On a map, its weight when loaded", ""),
    one("speed", "Its speed, which turns distances into its travel times", "speed averagespeed avgspeed"),
    one("travel_speed", "A factor that divides its travel times", "travelspeed speedfactor"),
    one("work_speed", "A factor that divides its service times", "workspeed"),
    one("travel_factor", "A factor that multiplies its travel times", "travelfactor"),
    one("service_factor", "A factor that multiplies its service times", "servicefactor"),
    one("fixed_cost", "What it costs if it works at all", "fixedcost fixed costperday dailycost dayrate dailyrate costday"),
    one("cost_per_distance", "Money for each kilometre or mile", "costperdistance"),
    one("cost_per_hour", "Money for each hour from leaving to arriving", "hourlyrate hourlycost hourlywage"),
    one("stays_if_idle", "Yes if it need not drive to its end when it has no stop", "staysifidle"),
];

/// Other words for roles, as the keys of a problem have them.
const SYNONYMS: [(&str, &str); 7] = [
    ("amount", "demand"),
    ("windows", "window"),
    ("max_duration", "shift"),
    ("breaks", "break"),
    ("skill", "skills"),
    ("latitude", "lat"),
    ("longitude", "lon"),
];

impl Role {
    /// The place of `heading` among its spellings.
    pub(super) fn rank(&self, heading: &Heading) -> Option<usize> {
        let mut key = heading.key();
        key.retain(|letter| !(self.repeats && letter.is_ascii_digit()));
        self.spellings.split_whitespace().position(|spelling| spelling == key)
    }
}

/// That of `roles` which `--column` calls `key`. A vehicle's position is its start's.
pub(super) fn named(roles: &'static [Role], key: &str) -> Option<&'static Role> {
    let key = key.trim().to_lowercase().replace(['-', ' '], "_");
    let key = SYNONYMS.iter().find(|(other, _)| *other == key).map_or(&*key, |(_, own)| own);
    let find = |key: &str| roles.iter().find(|role| role.key == key);
    find(key).or_else(|| find(&format!("start_{key}")))
}

/// Those of stops, and those of vehicles.
pub(crate) fn all() -> [(&'static str, &'static [Role]); 2] {
    [("stops", OF_STOPS), ("vehicles", OF_VEHICLES)]
}

/// Refuses a `key` that no role has.
pub(crate) fn check(key: &str) -> Result<(), Error> {
    if all().iter().any(|(_, roles)| named(roles, key).is_some()) {
        return Ok(());
    }
    let keys = all().into_iter().flat_map(|(_, roles)| roles).map(|role| role.key);
    Err(Error::bad_input(format!("no role is named {}", quoted(key)))
        .at("--column")
        .fix(did_you_mean(key, keys).unwrap_or("fleetbound template --roles lists them".into())))
}
