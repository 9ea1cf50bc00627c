//! What the first release offered, which every later one must keep. They may add to it.
//!
//! The library is held by the compiler, and the command by running it. Never edit what is held.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use fleetbound::{
    Algorithm, Bound, Certificate, Costs, Ends, Error, ErrorKind, Guarantee, Measure, Method,
    Objective, Options, Place, Plan, Problem, ProblemBuilder as Builder, Profile, Progress, Route,
    Source, StatedPlan, Status, StoppedBy, Sweep, SweepRow, Unit, Vehicle, Verified,
};

/// Calls each function from one with the released signature, so that a parameter may widen.
macro_rules! signatures {
    ($($owner:ident {
        $($(#[$gate:meta])? $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)+
    })+) => {$($(
        $(#[$gate])?
        const _: () = {
            fn _call($($argument: $type),*) -> $result {
                $owner::$name($($argument),*)
            }
        };
    )+)+};
}

signatures! {
    fleetbound {
        read_problem(path: impl AsRef<Path>) -> Result<Builder, Error>;
        read_plan(path: impl AsRef<Path>) -> Result<StatedPlan, Error>;
        read_certificate(path: impl AsRef<Path>) -> Result<Certificate, Error>;
        solve(problem: &Problem, options: &Options) -> Result<Plan, Error>;
        lower_bound(problem: &Problem, options: &Options) -> Result<Bound, Error>;
        sweep(problem: &Builder, sizes: RangeInclusive<usize>, options: &Options)
            -> Result<Sweep, Error>;
        verify(problem: &Problem, plan: &StatedPlan) -> Result<Verified, Error>;
        verify_certificate(problem: &Problem, certificate: &Certificate) -> Result<f64, Error>;
    }
    Source {
        new(path: impl AsRef<Path>) -> Source;
        sheet(it: Source, sheet: impl Into<String>) -> Source;
        directed(it: Source, directed: bool) -> Source;
        labels(it: Source, labels: bool) -> Source;
        decimal_comma(it: Source, comma: bool) -> Source;
        ignore(it: Source, heading: impl Into<String>) -> Source;
        stops(it: Source, path: impl AsRef<Path>) -> Source;
        fleet(it: Source, path: impl AsRef<Path>) -> Source;
        cost(it: Source, measure: Measure) -> Source;
        speed(it: Source, speed: f64) -> Source;
        unit(it: Source, unit: Unit) -> Source;
        #[cfg(feature = "osm")] osm(it: Source, path: impl AsRef<Path>) -> Source;
        #[cfg(feature = "osrm")] osrm(it: Source, url: impl Into<String>) -> Source;
        #[cfg(feature = "osrm")] osrm_timeout(it: Source, timeout: Duration) -> Source;
        profile(it: Source, profile: Profile) -> Source;
        max_snap(it: Source, metres: f64) -> Source;
        snap_to_streets(it: Source, only_streets: bool) -> Source;
        read(it: &Source) -> Result<Builder, Error>;
    }
    Builder {
        names(it: Builder, names: impl IntoIterator<Item = impl Into<String>>) -> Builder;
        fleet(it: Builder, vehicles: impl IntoIterator<Item = Vehicle>) -> Builder;
        vehicles(it: Builder, count: usize) -> Builder;
        auto_vehicles(it: Builder) -> Builder;
        start_at(it: Builder, places: impl IntoIterator<Item = impl Into<Place>>) -> Builder;
        end_at(it: Builder, places: impl IntoIterator<Item = impl Into<Place>>) -> Builder;
        ends(it: Builder, ends: Ends) -> Builder;
        objective(it: Builder, objective: Objective) -> Builder;
        revisit(it: Builder, revisit: bool) -> Builder;
        rounding(it: Builder, rounding: bool) -> Builder;
        min_stops(it: Builder, stops: usize) -> Builder;
        max_stops(it: Builder, stops: usize) -> Builder;
        max_route(it: Builder, cost: f64) -> Builder;
        capacity(it: Builder, load: f64) -> Builder;
        fixed_cost(it: Builder, cost: f64) -> Builder;
        service(it: Builder, cost: f64) -> Builder;
        services(it: Builder, costs: impl IntoIterator<Item = impl Into<f64>>) -> Builder;
        demands(it: Builder, loads: impl IntoIterator<Item = impl Into<f64>>) -> Builder;
        unit(it: Builder, unit: Unit) -> Builder;
        depart_at(it: Builder, time: Duration) -> Builder;
        defaults_from(it: Builder, plan: &StatedPlan) -> Builder;
        build(it: Builder) -> Result<Problem, Error>;
    }
    Vehicle {
        new() -> Vehicle;
        name(it: Vehicle, name: impl Into<String>) -> Vehicle;
        start(it: Vehicle, start: impl Into<Place>) -> Vehicle;
        end(it: Vehicle, end: impl Into<Place>) -> Vehicle;
        min_stops(it: Vehicle, stops: usize) -> Vehicle;
        max_stops(it: Vehicle, stops: usize) -> Vehicle;
        max_route(it: Vehicle, cost: f64) -> Vehicle;
        capacity(it: Vehicle, load: f64) -> Vehicle;
        fixed_cost(it: Vehicle, cost: f64) -> Vehicle;
    }
    Problem {
        builder(costs: Costs) -> Builder;
        names(it: &Problem) -> &[String];
        cost(it: &Problem, from: usize, to: usize) -> f64;
        notes(it: &Problem) -> &[String];
        save_costs(it: &Problem, path: impl AsRef<Path>) -> Result<(), Error>;
    }
    Options {
        new() -> Options;
        method(it: Options, method: Method) -> Options;
        algorithm(it: Options, algorithm: Algorithm) -> Options;
        b(it: Options, b: u64) -> Options;
        time_limit(it: Options, limit: Duration) -> Options;
        gap_percent(it: Options, percent: f64) -> Options;
        iterations(it: Options, iterations: u64) -> Options;
        seed(it: Options, seed: u64) -> Options;
        threads(it: Options, threads: usize) -> Options;
        certificate(it: Options, wanted: bool) -> Options;
        initial(it: Options, plan: impl Into<StatedPlan>) -> Options;
        cancel_on(it: Options, flag: Arc<AtomicBool>) -> Options;
        on_progress(it: Options, sink: impl Fn(Progress) + Send + Sync + 'static) -> Options;
    }
    Plan {
        routes(it: &Plan) -> &[Route];
        value(it: &Plan) -> f64;
        total(it: &Plan) -> f64;
        longest(it: &Plan) -> f64;
        lower_bound(it: &Plan) -> f64;
        gap(it: &Plan) -> Option<f64>;
        status(it: &Plan) -> Status;
        stopped_by(it: &Plan) -> StoppedBy;
        guarantee(it: &Plan) -> Option<&Guarantee>;
        certificate(it: &Plan) -> Option<&Certificate>;
        seconds(it: &Plan) -> f64;
        notes(it: &Plan) -> &[String];
        to_json(it: &Plan) -> String;
        to_html(it: &Plan) -> String;
        save(it: &Plan, path: impl AsRef<Path>) -> Result<(), Error>;
    }
    Route {
        vehicle(it: &Route) -> &str;
        path(it: &Route) -> &[usize];
        names(it: &Route) -> &[String];
        walk(it: &Route) -> Option<&[usize]>;
        is_idle(it: &Route) -> bool;
        cost(it: &Route) -> f64;
        load(it: &Route) -> f64;
        fixed_cost(it: &Route) -> f64;
    }
    Guarantee {
        algorithm(it: &Guarantee) -> &str;
        factor(it: &Guarantee) -> f64;
        is_against_lp(it: &Guarantee) -> bool;
    }
    Certificate {
        lower_bound(it: &Certificate) -> f64;
        save(it: &Certificate, path: impl AsRef<Path>) -> Result<(), Error>;
    }
    Bound {
        lower_bound(it: &Bound) -> f64;
        lp(it: &Bound) -> Option<f64>;
    }
    Verified {
        value(it: &Verified) -> f64;
        total(it: &Verified) -> f64;
        longest(it: &Verified) -> f64;
        extra_routes(it: &Verified) -> usize;
    }
    Sweep {
        rows(it: &Sweep) -> &[SweepRow];
        seconds(it: &Sweep) -> f64;
        notes(it: &Sweep) -> &[String];
        to_json(it: &Sweep) -> String;
        to_html(it: &Sweep) -> String;
        save(it: &Sweep, path: impl AsRef<Path>) -> Result<(), Error>;
    }
    SweepRow {
        vehicles(it: &SweepRow) -> usize;
        plan(it: &SweepRow) -> Result<&Plan, &Error>;
    }
    Error {
        kind(it: &Error) -> ErrorKind;
    }
}

fn _from_rows<Row: AsRef<[N]>, N: Copy + Into<f64>>(rows: &[Row]) -> Result<Costs, Error> {
    Costs::from_rows::<Row, N>(rows)
}

const _: fn(Progress) -> (Duration, Option<f64>, f64) = |it| (it.elapsed, it.value, it.lower_bound);
const _: fn(usize) -> Place = Place::Row;
const _: fn(String) -> Place = Place::Named;

macro_rules! variants {
    ($($type:ident: $($variant:ident),+;)+) => {$(const _: &[$type] = &[$($type::$variant),+];)+};
}

variants! {
    Algorithm: PathCovers, Splice, DoubledForest, CycleCovers, Orienteering, OrienteeringFreeEnd,
        Stroll;
    Ends: Paired, Unpaired;
    ErrorKind: BadInput, Impossible, NoPlanFound, Rejected, Internal;
    Measure: Time, Distance;
    Method: Auto, Approx, Orienteering, Stroll;
    Objective: Total, Longest;
    Place: Open;
    Profile: Car, Bicycle, Foot;
    Status: Optimal, Feasible;
    StoppedBy: Proof, Time, Gap, Iterations, Stagnation, Interrupt, Done;
    Unit: Seconds, Minutes, Hours, Metres, Kilometres, Miles;
}

/// Every type has the traits of its row, and those that all share.
macro_rules! traits {
    ($([$($traits:tt)*] for $($type:ty),+;)+) => {$(
        const _: () = {
            const fn has<T: Clone + Debug + Send + Sync + Unpin + 'static + $($traits)*>() {}
            $(has::<$type>();)+
        };
    )+};
}

/// What `catch_unwind` asks of a value, or of a reference to it.
trait Unwinds: UnwindSafe + RefUnwindSafe {}
impl<T: UnwindSafe + RefUnwindSafe> Unwinds for T {}

traits! {
    [Unwinds] for Costs, Problem, Builder;
    [] for Source;
    [Default] for Options;
    [Unwinds + Default + for<'a> From<&'a Plan>] for StatedPlan;
    [Unwinds + PartialEq] for Bound, Certificate, Guarantee, Route, SweepRow, Verified;
    [Unwinds + PartialEq + Display] for Plan, Sweep;
    [Unwinds + PartialEq + Copy] for Progress;
    [Unwinds + Eq + Default] for Vehicle;
    [Unwinds + Eq + std::error::Error] for Error;
    [Unwinds + Eq + From<usize> + From<String> + for<'a> From<&'a str>] for Place;
    [Unwinds + Eq + Copy] for Algorithm, ErrorKind, Status, StoppedBy, Unit;
    [Unwinds + Eq + Copy + Default] for Ends, Measure, Method, Objective, Profile;
}

#[test]
fn the_default_choices_stay() {
    let released = (Ends::Paired, Measure::Time, Method::Auto, Objective::Total, Profile::Car);
    assert_eq!(released, Default::default());
}

#[cfg(feature = "cli")]
mod command {
    use std::process::{Command, Output};

    use serde_json::Value;

    /// Subcommands with their operands, and what each takes. `a|b` stands for each of the two.
    const USAGE: [(&str, &str); 13] = [
        ("solve FILE|bound FILE|matrix FILE|verify FILE PLAN", "-k|--vehicles 2|auto"),
        (
            "solve FILE|bound FILE|matrix FILE|verify FILE PLAN|sweep FILE",
            "--start|--end|--sheet|--ignore|--stops|--fleet|--osm|--osrm TEXT,
            --open-start|--open-end|--unpaired|--revisit|--no-rounding|--directed|--snap-to-streets,
            --objective total|longest, --min-stops|--max-stops 2, --capacity 2.5,
            --max-route|--service|--fixed-cost 2.5|8h|5m|50km, --labels yes|no,
            --decimal comma|point, --cost time|distance, --speed 40|25mph|1.4m/s,
            --unit s|min|h|m|km|mi|seconds|minutes|hours|metres|kilometres|miles,
            --profile car|bicycle|foot, --max-snap 800|2km, --osrm-timeout 15|2m,
            --json|-q|--quiet",
        ),
        ("solve FILE|sweep FILE|bound FILE", "-t|--time-limit 2.5|500ms|2m|1h, --seed|--threads 2"),
        ("solve FILE|sweep FILE", "--gap 2.5, --iterations 9, --initial PLAN"),
        ("solve FILE|sweep FILE|matrix FILE|generate hills", "-o|--output FILE.json"),
        ("solve FILE|verify FILE PLAN", "--certificate FILE"),
        (
            "solve FILE",
            "--method auto|approx|orienteering|stroll, -b 2, --depart 08:00|2:30pm,
            --algorithm path-covers|splice|doubled-forest|cycle-covers,
            --algorithm orienteering|orienteering-free-end|stroll",
        ),
        ("sweep FILE", "-k|--vehicles 1..8"),
        ("matrix FILE", "--threads 2"),
        ("generate hills", "-n|--size|-k|--vehicles|--seed 9"),
        ("generate", "metric|streets|hills|changeovers|packing-yes|packing-no|second-vehicle"),
        ("schema", "problem|plan"),
        ("completions", "bash|zsh|fish|powershell|elvish"),
    ];

    /// A line for each run of the released command with `--json`. Never save it anew.
    const ANSWERS: &str = include_str!("fixtures/answers-v1.jsonl");

    /// Programs branch on the text of these keys.
    const KEYWORDS: [&str; 7] =
        ["status", "stopped_by", "objective", "unit", "ends", "algorithm", "against"];

    fn run(arguments: &str) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fleetbound"));
        command.args(arguments.split_whitespace()).output().unwrap()
    }

    /// The words are read in order, so a last `-h` ends the run once the others are accepted.
    fn accepts(arguments: &str) -> bool {
        run(&format!("{arguments} -h")).status.success()
    }

    fn alternatives(usage: &str) -> Vec<String> {
        usage.split_whitespace().fold(vec![String::new()], |lines, words| {
            let longer = |word| lines.iter().map(move |line| format!("{line} {word}"));
            words.split('|').flat_map(longer).collect()
        })
    }

    #[test]
    fn every_subcommand_flag_and_keyword_is_accepted() {
        for (subcommands, usages) in USAGE {
            for words in usages.split(',').flat_map(alternatives) {
                for subcommand in subcommands.split('|') {
                    assert!(accepts(&format!("{subcommand}{words}")), "{subcommand}{words}");
                }
            }
        }
        for words in ["-V", "--version", "--help", "help solve", "solve --help"] {
            assert!(run(words).status.success(), "{words}");
        }
        for words in ["plot", "solve FILE --plot", "solve FILE --unit ell", "schema plot"] {
            assert!(!accepts(words), "-h hides that {words:?} is refused");
        }
    }

    /// `now` may have more keys, and other figures.
    fn assert_keeps(released: &Value, now: &Value, place: &str) {
        match (released, now) {
            (Value::Object(released), Value::Object(now)) => {
                for (key, value) in released {
                    let place = format!("{place}.{key}");
                    let kept = now.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                    assert!(!KEYWORDS.contains(&&**key) || value == kept, "{place} is {kept}");
                    assert_keeps(value, kept, &place);
                }
            }
            (Value::Array(released), Value::Array(now)) => {
                assert_eq!(released.is_empty(), now.is_empty(), "{place}");
                for (index, (value, kept)) in released.iter().zip(now).enumerate() {
                    assert_keeps(value, kept, &format!("{place}[{index}]"));
                }
            }
            _ => assert!(
                std::mem::discriminant(released) == std::mem::discriminant(now),
                "{place} was {released}, and is {now}"
            ),
        }
    }

    #[test]
    fn every_exit_code_and_json_key_stays() {
        for line in ANSWERS.lines() {
            let released: Value = serde_json::from_str(line).unwrap();
            let arguments = released["arguments"].as_str().unwrap();
            let now = run(&format!("{arguments} --json"));
            assert_eq!(released["exit_code"], now.status.code().unwrap(), "{arguments}: {now:?}");
            let answer = serde_json::from_slice(&now.stdout).unwrap_or(Value::Null);
            // Bad input had no answer to keep.
            if !(released["answer"].is_null() && released["exit_code"] == 2) {
                assert_keeps(&released["answer"], &answer, &format!("{arguments}: "));
            }
        }
    }
}
