//! Skills, as lists or as columns of yes and no, such as `Chilled` against `Fridge`.

use super::Sheet;
use super::cells::items;
use crate::model::folded;
use crate::model::wording::column_flag;

/// What goods need and what vehicles have. The first word of each names the skill.
const KNOWN: [&str; 6] = [
    "chilled fridge refrigerated refrigeration reefer cold cooled cooling chill coldchain",
    "frozen freezer",
    "taillift liftgate tailgate",
    "hazmat adr hazardous dangerousgoods",
    "wheelchair ramp wheelchairaccessible accessible",
    "crane hiab",
];

fn known(word: &str) -> Option<&'static str> {
    let word = folded(word).replace([' ', '-', '_'], "");
    let word = ["needs", "requires", "has", "is"]
        .iter()
        .find_map(|it| word.strip_prefix(it))
        .unwrap_or(&word);
    let word = word.strip_suffix("required").unwrap_or(word);
    KNOWN.iter().find(|all| all.split(' ').any(|it| it == word))?.split(' ').next()
}

/// The skill that a column of yes and no is about.
fn named_by(sheet: &Sheet, column: usize) -> String {
    let heading = sheet.heading(column);
    known(&heading.key()).map_or_else(|| folded(&heading.main_words().join(" ")), Into::into)
}

/// Gives their role to the columns of yes and no that have a partner in the other list.
pub(super) fn assign(stops: &mut [Sheet], fleet: &mut Sheet) {
    let flags = |sheet: &Sheet| -> Vec<(usize, String)> {
        let columns = [sheet.free(), sheet.all("skills")].concat().into_iter();
        columns
            .filter(|&it| sheet.holds_flags(it) && !is_list(sheet, it))
            .map(|it| (it, named_by(sheet, it)))
            .collect()
    };
    let lists = |sheet: &Sheet| -> Vec<String> {
        let columns = sheet.all("skills").into_iter().filter(|&it| is_list(sheet, it));
        columns.flat_map(|it| sheet.texts(it)).flat_map(|text| in_list(&text)).collect()
    };
    let (offered, listed) = (flags(fleet), lists(fleet));
    for sheet in stops {
        let asked = lists(sheet);
        offered
            .iter()
            .filter(|it| asked.contains(&it.1))
            .for_each(|it| fleet.assign(it.0, "skills"));
        for (column, skill) in flags(sheet) {
            let partner = offered.iter().find(|(_, name)| *name == skill).map(|it| it.0);
            let is_said = sheet.columns[column].is_said
                || partner.is_some_and(|it| fleet.columns[it].is_said);
            if listed.contains(&skill) || partner.is_some() && (is_said || known(&skill).is_some())
            {
                sheet.assign(column, "skills");
                if let Some(partner) = partner {
                    fleet.assign(partner, "skills");
                }
            } else if partner.is_some() {
                let flag = column_flag("skills", &sheet.heading(column).text);
                sheet.guess(format!(
                    "if only vehicles with {} may serve those stops, add --column {flag}",
                    sheet.title(column)
                ));
            }
        }
        // Two columns that the user named, and that have no other partner, are each other's.
        let lone = |sheet: &Sheet, others: &[(usize, String)]| -> Vec<(usize, String)> {
            let is_lone = |it: &(usize, String)| {
                sheet.columns[it.0].is_said && others.iter().all(|other| other.1 != it.1)
            };
            flags(sheet).into_iter().filter(is_lone).collect()
        };
        for ((_, skill), (partner, _)) in
            lone(sheet, &offered).into_iter().zip(lone(fleet, &flags(sheet)))
        {
            fleet.columns[partner].skill = Some(skill);
        }
    }
}

/// A column named `skills` lists them, even if they are called 1 and 0.
fn is_list(sheet: &Sheet, column: usize) -> bool {
    sheet.heading(column).key().contains("skill")
        && sheet.heading(column).words.len() < 3
        && !sheet.texts(column).any(|it| it.eq_ignore_ascii_case("yes"))
        || !sheet.holds_flags(column)
}

fn in_list(text: &str) -> Vec<String> {
    let skills = items(&text.replace(['/', '+'], ";")).into_iter();
    skills.map(|skill| known(&skill).map_or_else(|| folded(&skill), Into::into)).collect()
}

/// By row. `spelled` are the skills that the problem's own file has, whose case counts.
pub(super) fn read(sheet: &Sheet, spelled: &[String]) -> Vec<Option<Vec<String>>> {
    let mut all = vec![Vec::new(); sheet.rows.len()];
    for column in sheet.all("skills") {
        let own = if is_list(sheet, column) {
            sheet.each_given(Some(column), |_, cell| Ok(Some(in_list(&sheet.table.text_of(cell)))))
        } else {
            let skill =
                sheet.columns[column].skill.clone().unwrap_or_else(|| named_by(sheet, column));
            sheet.explain(column, format!("yes or no: {skill}"));
            sheet
                .flags(Some(column))
                .into_iter()
                .map(|it| it?.then(|| vec![skill.clone()]))
                .collect()
        };
        all.iter_mut().zip(own).for_each(|(all, own)| all.extend(own.into_iter().flatten()));
    }
    let respelled = |skill: String| {
        spelled.iter().find(|it| in_list(it) == [&*skill]).cloned().unwrap_or(skill)
    };
    all.into_iter()
        .map(|skills| (!skills.is_empty()).then(|| skills.into_iter().map(respelled).collect()))
        .collect()
}
