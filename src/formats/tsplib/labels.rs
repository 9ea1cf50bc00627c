//! What TSPLIB has no keyword for, in comments that other programs skip: the nodes' names, the
//! unit, and the number that stands for a forbidden arc.

use std::fmt;

use crate::formats::json::Json;
use crate::formats::keyword::Keyword;
use crate::model::wording::{counted, quoted};
use crate::model::{Error, ProblemBuilder, Unit};

/// What marks a comment as one of ours.
const MARK: &str = "fleetbound.";

/// A longer name takes several lines, since readers cut long ones short.
const CHARACTERS_PER_LINE: usize = 64;

#[derive(Default)]
pub(in crate::formats) struct Labels {
    /// Empty where the nodes go by their numbers.
    names: Vec<String>,
    unit: Option<Unit>,
    pub(super) no_way: Option<f64>,
}

impl Labels {
    pub(in crate::formats) fn new(names: &[&str], unit: Option<Unit>, no_way: Option<f64>) -> Self {
        let are_numbers = names.iter().zip(1usize..).all(|(name, node)| *name == node.to_string());
        Self {
            names: if are_numbers {
                Vec::new()
            } else {
                names.iter().map(|&name| name.into()).collect()
            },
            unit,
            no_way,
        }
    }

    /// Takes in the text of any remark.
    pub(super) fn read(&mut self, remark: &str) -> Result<(), Error> {
        let Some(label) = remark.strip_prefix(MARK) else { return Ok(()) };
        let understood = match label.split_once(' ') {
            Some(("unit", word)) => Unit::from_word(word).map(|unit| self.unit = Some(unit)),
            Some(("no_way", cost)) => cost.parse().ok().map(|cost| self.no_way = Some(cost)),
            Some(("name", rest)) => self.read_name(rest),
            _ => Some(()),
        };
        understood.ok_or_else(|| {
            Error::bad_input(format!("the comment {} is damaged or out of order", quoted(remark)))
                .fix("save the costs again, or remove the comments of its kind")
        })
    }

    fn read_name(&mut self, text: &str) -> Option<()> {
        let (node, piece) = text.split_once(' ')?;
        let (node, piece): (usize, String) =
            (node.parse().ok()?, serde_json::from_str(piece).ok()?);
        if node == self.names.len() + 1 {
            self.names.push(String::new());
        }
        let is_last = node == self.names.len();
        self.names.last_mut().filter(|_| is_last).map(|name| name.push_str(&piece))
    }

    /// Gives a problem of `size` nodes its names and its unit.
    pub(super) fn apply(
        self,
        mut builder: ProblemBuilder,
        size: usize,
    ) -> Result<ProblemBuilder, Error> {
        builder.context.unit = self.unit;
        match self.names.len() {
            0 => Ok(builder),
            named if named == size => Ok(builder.names(self.names)),
            named => {
                let cause = format!("the comments name {} of {size}", counted(named, "node"));
                Err(Error::bad_input(cause).fix("name them all, or remove those comments"))
            }
        }
    }
}

impl fmt::Display for Labels {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(unit) = self.unit {
            writeln!(out, "COMMENT : {MARK}unit {}", unit.word())?;
        }
        if let Some(cost) = self.no_way {
            writeln!(out, "COMMENT : {MARK}no_way {cost}")?;
        }
        for (name, node) in self.names.iter().zip(1usize..) {
            let characters: Vec<char> = name.chars().collect();
            let pieces = characters.chunks(CHARACTERS_PER_LINE).map(String::from_iter);
            for piece in pieces.chain(name.is_empty().then(String::new)) {
                writeln!(out, "COMMENT : {MARK}name {node} {}", Json::Text(piece))?;
            }
        }
        Ok(())
    }
}
