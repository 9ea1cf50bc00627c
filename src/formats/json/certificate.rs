//! Writes a certificate, and reads one back. Reading checks only the syntax: whether the numbers
//! fit the problem is for the checker to say.

use super::document::parse_whole;
use super::field::{Field, Object};
use super::{Json, route_proof};
use crate::formats::input::Stream;
use crate::model::certificate::{Argument, Cut, Duals, Evidence, Step, Tree, Workload};
use crate::model::{Amount, Certificate, Error, Location, Node};

/// It rises only when an older reader would misread a certificate. A new kind of evidence or of
/// cut needs no new version, since readers refuse every key and kind that they do not know.
const VERSION: usize = 1;
const FORMAT: &str = "fleetbound certificate";
const PATH: &str = "path";

pub(in crate::formats) fn write(certificate: &Certificate) -> Json {
    let mut entries = vec![
        ("format", FORMAT.into()),
        ("version", VERSION.into()),
        ("fingerprint", format!("{:016x}", certificate.fingerprint).as_str().into()),
        ("lower_bound", certificate.lower_bound.into()),
        ("units", certificate.argument.bound.into()),
    ];
    match &certificate.argument.evidence {
        Evidence::Trivial => entries.push(("evidence", "trivial".into())),
        Evidence::Exhaustive => entries.push(("evidence", "exhaustive".into())),
        Evidence::ForcedDrive(location) => {
            entries.extend([("evidence", "drive".into()), ("location", location.index().into())]);
        }
        Evidence::Radial => entries.push(("evidence", "radial".into())),
        Evidence::Routes(proof) => {
            entries.extend(
                [("evidence", "routes".into())].into_iter().chain(route_proof::write(proof)),
            );
        }
        Evidence::Tree(tree) => entries.extend([
            ("evidence", "tree".into()),
            ("lists", Json::list(tree.lists.iter().map(|list| write_nodes(list)))),
            ("cuts", Json::list(tree.cuts.iter().map(write_cut))),
            ("workloads", Json::list(tree.workloads.iter().map(write_workload))),
            ("steps", Json::list(tree.steps.iter().map(write_step))),
        ]),
    }
    Json::object(entries)
}

fn write_nodes(nodes: &[Node]) -> Json {
    Json::list(nodes.iter().map(|node| node.index()))
}

fn write_cut(cut: &Cut) -> Json {
    let stops = ("stops", Json::list([cut.list, cut.places.start, cut.places.end]));
    let sides = [("starts", &cut.starts), ("ends", &cut.ends)].into_iter();
    let sides = sides.filter(|(_, depots)| !depots.is_empty());
    let sides = sides.map(|(key, depots)| (key, write_nodes(depots)));
    let teeth = (!cut.teeth.is_empty()).then(|| ("teeth", Json::list(cut.teeth.iter().copied())));
    let kind = cut.is_path.then(|| ("kind", PATH.into()));
    Json::object([stops].into_iter().chain(sides).chain(teeth).chain(kind))
}

fn write_workload(workload: &Workload) -> Json {
    Json::object([("cut", workload.cut.into()), ("duals", write_duals(&workload.duals))])
}

fn write_duals(duals: &Duals) -> Json {
    let pair = |&(cut, dual): &(usize, i64)| Json::List(vec![cut.into(), dual.into()]);
    Json::object([
        ("scale", duals.scale.into()),
        ("rows", Json::list(duals.rows.iter().copied())),
        ("cuts", Json::list(duals.cuts.iter().map(pair))),
    ])
}

fn write_step(step: &Step) -> Json {
    match step {
        Step::Duals(duals) => write_duals(duals),
        Step::Split { from, to } => {
            Json::object([("from", write_nodes(from)), ("to", write_nodes(to))])
        }
        &Step::Count { cut, most } => Json::object([("cut", cut.into()), ("most", most.into())]),
        Step::Close => "close".into(),
    }
}

pub(in crate::formats) fn read(text: Stream) -> Result<Certificate, Error> {
    from_json(&parse_whole(text)?)
}

pub(super) fn from_json(json: &Json) -> Result<Certificate, Error> {
    let top = Field::root(json).object()?;
    if top.optional("format", Field::text)?.as_deref() != Some(FORMAT) {
        return Err(not_a_certificate());
    }
    let version = top.required("version")?.count()?;
    if version != VERSION {
        return Err(Error::bad_input(format!(
            "the certificate is in version {version} of the format"
        ))
        .fix(format!("this fleetbound reads version {VERSION}")));
    }
    let (evidence, own_keys) = evidence(&top)?;
    let common_keys = ["format", "version", "fingerprint", "lower_bound", "units", "evidence"];
    let top = top.only(&[&common_keys, own_keys].concat())?;
    Ok(Certificate {
        fingerprint: fingerprint(top.required("fingerprint")?)?,
        lower_bound: Amount::Real(top.required("lower_bound")?.number()?),
        argument: Argument {
            bound: top.required("units")?.whole::<u64>()?.try_into().unwrap_or(i64::MAX),
            evidence,
        },
    })
}

pub(in crate::formats) fn not_a_certificate() -> Error {
    Error::bad_input("the file is no certificate").fix("give one that solve --certificate saved")
}

fn fingerprint(field: Field) -> Result<u64, Error> {
    let mismatch = field.mismatch("hexadecimal digits");
    u64::from_str_radix(&field.text()?, 16).map_err(|_| mismatch)
}

/// The evidence, and the keys that belong to its kind.
fn evidence(top: &Object) -> Result<(Evidence, &'static [&'static str]), Error> {
    Ok(match top.required("evidence")?.text()?.as_str() {
        "trivial" => (Evidence::Trivial, &[]),
        "exhaustive" => (Evidence::Exhaustive, &[]),
        "radial" => (Evidence::Radial, &[]),
        "routes" => (Evidence::Routes(route_proof::read(top)?), &route_proof::KEYS),
        "drive" => {
            let location = Location::new(index(top.required("location")?)?);
            (Evidence::ForcedDrive(location), &["location"])
        }
        "tree" => {
            let tree = Tree {
                lists: top.required("lists")?.list(nodes)?,
                cuts: top.required("cuts")?.list(cut)?,
                workloads: top.required("workloads")?.list(workload)?,
                steps: top.required("steps")?.list(step)?,
            };
            (Evidence::Tree(tree), &["lists", "cuts", "workloads", "steps"])
        }
        _ => {
            return Err(top
                .required("evidence")?
                .mismatch("'tree', 'routes', 'radial', 'drive', 'exhaustive' or 'trivial'"));
        }
    })
}

/// Unlike [`Field::count`], this never passes through a float.
pub(super) fn index(field: Field) -> Result<usize, Error> {
    field.whole::<u32>().map(|index| index as usize)
}

fn nodes(field: Field) -> Result<Vec<Node>, Error> {
    field.list(|node| index(node).map(Node::new))
}

fn tuple<const LENGTH: usize>(field: Field) -> Result<[Field; LENGTH], Error> {
    let mismatch = field.mismatch(&format!("a list of {LENGTH} numbers"));
    field.list(Ok)?.try_into().map_err(|_| mismatch)
}

/// A place in some list, with its price.
pub(super) fn priced(field: Field) -> Result<(usize, i64), Error> {
    tuple(field).and_then(|[place, price]| Ok((index(place)?, price.whole()?)))
}

fn cut(field: Field) -> Result<Cut, Error> {
    let cut = field.object()?.only(&["stops", "starts", "ends", "teeth", "kind"])?;
    let [list, first, past] = tuple(cut.required("stops")?)?;
    Ok(Cut {
        list: index(list)?,
        places: index(first)?..index(past)?,
        starts: cut.optional("starts", nodes)?.unwrap_or_default(),
        ends: cut.optional("ends", nodes)?.unwrap_or_default(),
        teeth: cut.optional("teeth", |teeth| teeth.list(index))?.unwrap_or_default(),
        is_path: cut.optional("kind", path_kind)?.is_some(),
    })
}

fn path_kind(field: Field) -> Result<(), Error> {
    let mismatch = field.mismatch("'path'");
    if field.text()? == PATH { Ok(()) } else { Err(mismatch) }
}

fn workload(field: Field) -> Result<Workload, Error> {
    let workload = field.object()?.only(&["cut", "duals"])?;
    Ok(Workload {
        cut: index(workload.required("cut")?)?,
        duals: duals(workload.required("duals")?.object()?)?,
    })
}

fn duals(duals: Object) -> Result<Duals, Error> {
    let duals = duals.only(&["scale", "rows", "cuts"])?;
    Ok(Duals {
        scale: duals.required("scale")?.whole()?,
        rows: duals.required("rows")?.list(Field::whole)?,
        cuts: duals.required("cuts")?.list(priced)?,
    })
}

fn step(field: Field) -> Result<Step, Error> {
    if matches!(field.value, Json::Text(word) if word == "close") {
        return Ok(Step::Close);
    }
    let step = field.object()?;
    if step.get("cut").is_some() {
        let count = step.only(&["cut", "most"])?;
        let (cut, most) = (index(count.required("cut")?)?, index(count.required("most")?)?);
        return Ok(Step::Count { cut, most });
    }
    if step.get("from").is_none() {
        return duals(step).map(Step::Duals);
    }
    let split = step.only(&["from", "to"])?;
    Ok(Step::Split { from: nodes(split.required("from")?)?, to: nodes(split.required("to")?)? })
}
