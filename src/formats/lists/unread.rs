//! The columns that got no role. One that surely states a rule is refused, one that may is named with
//! the flag that reads it, and the rest are only named.

use super::Sheet;
use crate::formats::table::{Heading, Names};
use crate::model::Error;
use crate::model::wording::{column_flag, listed, shell_word};

/// A role, and words of a heading that suggest it.
type Signs = [(&'static str, &'static str)];

pub(super) struct Unread {
    sure: &'static Signs,
    loose: &'static Signs,
    /// What becomes of the others.
    fate: &'static str,
}

pub(super) const OF_STOPS: Unread = Unread {
    sure: &[
        ("window", "window windows timewindow tw appointment slot timeslot"),
        ("opens", "earliest"),
        ("closes", "latest deadline"),
        ("skills", "skill skills"),
        ("pickup", "pickup pickups backhaul"),
        ("after", "precedence predecessor successor"),
    ],
    loose: &[
        ("group", "group alternative"),
        ("priority", "priority urgency"),
        ("vehicles", "vehicle vehicles van truck driver carer technician machine machines"),
        ("optional", "optional"),
        ("prize", "prize penalty revenue profit"),
        ("pickup", "return returns collect collection"),
        ("demand", "weight volume pallets parcels seats passengers riders demand quantity qty"),
        ("release", "release"),
        ("max_ride", "ride"),
        ("together", "family sibling siblings household"),
        ("cargo", "cargo"),
    ],
    fate: "only copied to the stop lists, and binding nothing",
};

pub(super) const OF_VEHICLES: Unread = Unread {
    sure: &[
        ("hours", "window windows timewindow tw appointment slot timeslot"),
        ("opens", "earliest"),
        ("closes", "latest deadline"),
        ("skills", "skill skills"),
        ("break", "break breaks lunch"),
        ("speed", "speed"),
        ("cost_per_distance", "per rate"),
        ("capacity", "capacity max maximum limit range"),
    ],
    loose: &[
        ("start", "depot home base hub warehouse garage"),
        ("fixed_cost", "cost price"),
        ("reload", "reload reloads trips"),
        ("count", "amount number available"),
        ("capacity", "size space load"),
    ],
    fate: "not read, and binding nothing",
};

/// Words that make a column mere text, whatever else its heading says: `pickup address`.
const REMARKS: &str = "address street city town zip zipcode postcode postal country state county phone telephone tel \
    mobile email mail contact note notes comment comments description remark remarks";
/// Words that only spare a column the note. A `skill id` is still a rule.
const IDENTIFIERS: &str =
    "name id customer company reference ref url website plate registration label";

fn has_any(heading: &Heading, words: &str) -> bool {
    heading.words.iter().any(|word| words.split_whitespace().any(|it| it == word))
}

impl Unread {
    /// `vehicles` are the names of those, and of their drivers.
    pub(super) fn check(&self, sheet: &Sheet, vehicles: &Names) {
        let mut columns = sheet.free();
        columns.retain(|&it| sheet.is_filled(it) && !has_any(sheet.heading(it), REMARKS));
        let (mut refused, mut unclear, mut flags) = (Vec::new(), Vec::new(), Vec::new());
        for column in columns {
            let heading = sheet.heading(column);
            let sign =
                |signs: &Signs| signs.iter().find(|it| has_any(heading, it.1)).map(|it| it.0);
            let is_label = has_any(heading, IDENTIFIERS) && !heading.has_word(&["skill"]);
            let is_of_stops = self.fate == OF_STOPS.fate;
            let by_cells = || match () {
                () if is_of_stops
                    && sheet
                        .texts(column)
                        .all(|it| vehicles.find(&it).is_some() && it.parse::<f64>().is_err()) =>
                {
                    Some("vehicles")
                }
                () if sheet.holds_spans(column) && sheet.holds_times(column) => {
                    Some(if is_of_stops { "window" } else { "hours" })
                }
                () if is_of_stops
                    && heading
                        .cost_unit()
                        .is_some_and(|it| it.measure() == crate::model::Measure::Time) =>
                {
                    Some("service")
                }
                () if is_of_stops && sheet.holds_times(column) => {
                    Some(if heading.has_word(&["date"]) { "date" } else { "appointment" })
                }
                () if sheet.holds_times(column) => Some("opens"),
                () if sheet.holds_flags(column)
                    && sheet.texts(column).any(|it| it.parse::<f64>().is_err()) =>
                {
                    Some("skills")
                }
                () => None,
            };
            let is_order = is_of_stops && heading.is(&["before"]);
            if let Some(role) = sign(self.sure)
                .filter(|_| !(is_label && heading.has_word(&["pickup"])))
                .or(is_order.then_some("after"))
            {
                refused.push((column, role));
            } else if let Some(role) = by_cells().or(sign(self.loose).filter(|_| !is_label)) {
                unclear.push(sheet.title(column));
                flags.push(format!("--column {}", column_flag(role, &heading.text)));
            } else if !is_label {
                unclear.push(sheet.title(column));
            }
        }
        if let Some(&(first, _)) = refused.first() {
            let all = |each: &dyn Fn(&str, &str) -> String| {
                Vec::from_iter(
                    refused.iter().map(|&(it, role)| each(role, &sheet.heading(it).text)),
                )
                .join(" ")
            };
            let titles = listed(refused.iter().map(|it| sheet.title(it.0)), "and");
            let error = Error::bad_input(format!(
                "{titles} may state a rule, but the heading does not say which"
            ));
            let read = all(&|role, heading| format!("--column {}", column_flag(role, heading)));
            let skip = all(&|_, heading| format!("--ignore {}", shell_word(heading)));
            sheet.fault_of(
                first,
                error.fix(format!(
                    "say its role, as in {read}. Only if it binds no route, add {skip}"
                )),
            );
        }
        if !unclear.is_empty() {
            let flags =
                (!flags.is_empty()).then(|| format!(" (if that is a rule: {})", flags.join(" ")));
            sheet.guess(format!(
                "{}: {}{}",
                self.fate,
                listed(unclear, "and"),
                flags.unwrap_or_default()
            ));
        }
    }
}
