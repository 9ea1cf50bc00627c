//! What each kind of key adds to the schema of its type. The `keys!` macro finds each function by
//! the name of its [`Slot`](super::keys::Slot).
#![expect(non_snake_case)]

use schemars::Schema;

pub(in crate::model) use self::{Cost as Factor, Cost as Length};
pub(in crate::model) use self::{Count as Breaks, Count as Flag, Count as Load, Count as Name};
pub(in crate::model) use self::{
    Count as Extras, Count as Rest, Count as Names, Count as Rates, Count as Reload,
};
pub(in crate::model) use self::{Count as Span, Count as Spans, Time as Closing, Time as Opening};

pub(in crate::model) fn Count(_: &mut Schema) {}

pub(in crate::model) fn Cost(schema: &mut Schema) {
    schema.insert("minimum".into(), 0.into());
}

pub(in crate::model) fn Time(schema: &mut Schema) {
    Cost(schema);
    schema.insert("type".into(), ["number", "string", "null"].as_slice().into());
}
