//! The values of OpenStreetMap tags, one `key=value` a line. Their rules are private and need
//! nothing else of the crate, so they are compiled in here.
#![no_main]

#[path = "../../src/roads"]
mod roads {
    #[allow(dead_code)]
    mod profile;
    use profile::{Bulk, Profile};

    pub mod osm {
        #[allow(dead_code, unused_imports)]
        mod rules;

        use super::{Bulk, Profile};

        pub fn judge(text: &str) {
            let mut tags = rules::Tags::default();
            tags.refill(text.lines().filter_map(|line| line.split_once('=')));
            for profile in [Profile::Car, Profile::Bicycle, Profile::Foot, Profile::Lorry] {
                let way = rules::WayRule::of(&tags, profile, Bulk::of(profile));
                for passage in way.iter().flat_map(|way| way.passages).flatten() {
                    assert!(
                        passage.metres_per_second > 0.0 && passage.metres_per_second.is_finite()
                    );
                }
                rules::NodeRule::of(&tags, profile, Bulk::of(profile));
                rules::Command::of(&tags, profile);
            }
            assert!(rules::ferry_seconds(&tags).is_none_or(|seconds| seconds.is_finite()));
        }
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| roads::osm::judge(text));
