//! Writes small OpenStreetMap extracts, for the made-up town and for tests.
//!
//! Tags are given as text: `highway=primary, maxspeed=30 mph`. Each kind of element is numbered
//! from 1, in the order in which it is added.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;

/// A relation's member and its role.
#[derive(Clone, Copy)]
pub enum Member {
    Node(i64, &'static str),
    Way(i64, &'static str),
}

#[derive(Default)]
pub struct Extract {
    /// Latitude and longitude in ten-millionths of a degree.
    nodes: Vec<([i64; 2], String)>,
    ways: Vec<(Vec<i64>, String)>,
    relations: Vec<(Vec<Member>, String)>,
}

impl Extract {
    pub fn node(&mut self, [lat, lon]: [f64; 2], tags: &str) -> i64 {
        self.nodes.push(([lat, lon].map(|degrees| (degrees * 1e7).round() as i64), tags.into()));
        self.nodes.len() as i64
    }

    pub fn tag_node(&mut self, node: i64, tags: &str) {
        self.nodes[node as usize - 1].1 = tags.into();
    }

    pub fn way(&mut self, nodes: &[i64], tags: &str) -> i64 {
        self.ways.push((nodes.into(), tags.into()));
        self.ways.len() as i64
    }

    pub fn relation(&mut self, members: &[Member], tags: &str) {
        self.relations.push((members.into(), tags.into()));
    }

    /// A file is these in a row: the header, the nodes, the ways and the relations.
    pub fn blocks(&self) -> [Vec<u8>; 4] {
        let header = Message::default().bytes(4, b"OsmSchema-V0.6").bytes(4, b"DenseNodes");
        let data = |group: fn(&Self, &mut Strings) -> Message| {
            let mut strings = Strings(vec![String::new()]);
            let group = group(self, &mut strings);
            let table = strings
                .0
                .iter()
                .fold(Message::default(), |table, it| table.bytes(1, it.as_bytes()));
            block("OSMData", &Message::default().bytes(1, &table.0).bytes(2, &group.0))
        };
        [
            block("OSMHeader", &header),
            data(Self::node_group),
            data(Self::way_group),
            data(Self::relation_group),
        ]
    }

    fn node_group(&self, strings: &mut Strings) -> Message {
        let degrees = |axis: usize| differences(self.nodes.iter().map(move |node| node.0[axis]));
        let tags =
            self.nodes.iter().flat_map(|node| [strings.tags(&node.1).concat(), vec![0]].concat());
        let dense = Message::default()
            .packed(1, differences(1..=self.nodes.len() as i64))
            .packed(8, degrees(0))
            .packed(9, degrees(1))
            .packed(10, tags);
        Message::default().bytes(2, &dense.0)
    }

    fn way_group(&self, strings: &mut Strings) -> Message {
        self.ways.iter().zip(1..).fold(Message::default(), |group, ((nodes, tags), id)| {
            group.bytes(
                3,
                &strings.element(id, tags).packed(8, differences(nodes.iter().copied())).0,
            )
        })
    }

    fn relation_group(&self, strings: &mut Strings) -> Message {
        self.relations.iter().zip(1..).fold(Message::default(), |group, ((members, tags), id)| {
            let members = members.iter().map(|member| match *member {
                Member::Node(id, role) => (role, id, 0),
                Member::Way(id, role) => (role, id, 1),
            });
            let relation = strings
                .element(id, tags)
                .packed(8, members.clone().map(|member| strings.number(member.0)))
                .packed(9, differences(members.clone().map(|member| member.1)))
                .packed(10, members.map(|member| member.2));
            group.bytes(4, &relation.0)
        })
    }
}

/// A block with its frame.
fn block(kind: &str, content: &Message) -> Vec<u8> {
    let mut packer = ZlibEncoder::new(Vec::new(), Compression::best());
    let packed =
        packer.write_all(&content.0).and_then(|()| packer.finish()).expect("it is in memory");
    let blob = Message::default().number(2, content.0.len() as u64).bytes(3, &packed);
    let header = Message::default().bytes(1, kind.as_bytes()).number(3, blob.0.len() as u64);
    [&(header.0.len() as u32).to_be_bytes()[..], &header.0, &blob.0].concat()
}

/// Each number less the one before it, with the sign in the lowest bit.
fn differences(numbers: impl Iterator<Item = i64>) -> impl Iterator<Item = u64> {
    numbers.scan(0, |last, number| {
        let step = number - std::mem::replace(last, number);
        Some(((step << 1) ^ (step >> 63)) as u64)
    })
}

struct Strings(Vec<String>);

impl Strings {
    fn number(&mut self, text: &str) -> u64 {
        self.0.iter().position(|known| known == text).unwrap_or_else(|| {
            self.0.push(text.into());
            self.0.len() - 1
        }) as u64
    }

    fn tags(&mut self, tags: &str) -> Vec<[u64; 2]> {
        let pairs = tags.split(',').map(str::trim).filter(|tag| !tag.is_empty());
        let pairs = pairs.map(|tag| tag.split_once('=').expect("a tag is key=value"));
        pairs.map(|(key, value)| [self.number(key), self.number(value)]).collect()
    }

    /// What a way and a relation begin with.
    fn element(&mut self, id: u64, tags: &str) -> Message {
        let tags = self.tags(tags);
        let part = |side: usize| tags.iter().map(move |tag| tag[side]);
        Message::default().number(1, id).packed(2, part(0)).packed(3, part(1))
    }
}

/// A protocol buffer. The fields' numbers are those of the PBF format.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn varint(mut self, mut number: u64) -> Self {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
        self
    }

    fn number(self, field: u64, number: u64) -> Self {
        self.varint(field << 3).varint(number)
    }

    fn bytes(self, field: u64, bytes: &[u8]) -> Self {
        let mut message = self.varint(field << 3 | 2).varint(bytes.len() as u64);
        message.0.extend(bytes);
        message
    }

    fn packed(self, field: u64, numbers: impl Iterator<Item = u64>) -> Self {
        self.bytes(field, &numbers.fold(Self::default(), Self::varint).0)
    }
}
