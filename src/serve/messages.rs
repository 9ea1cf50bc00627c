//! The solver's messages name the command's flags. A caller is told of options instead.

use crate::request::option_keys;

/// The flags whose options are not just their names.
const RENAMED: [(&str, &str); 5] = [
    ("-k", "vehicles"),
    ("-t", "time_limit"),
    ("--column", "columns"),
    ("--undirected", "directed"),
    ("--no-rounding", "rounding"),
];

/// A flag that has no option stays as it is: it is one of the server's, or of its router's.
pub(super) fn in_keys(text: &str) -> String {
    let options = option_keys();
    let word = |piece: &str| {
        let begins = piece.find(|it| it != '(').unwrap_or(0);
        let ends = piece[begins..]
            .find(|it: char| !it.is_ascii_lowercase() && it != '-')
            .map_or(piece.len(), |it| begins + it);
        let flag = &piece[begins..ends];
        let key = match (RENAMED.iter().find(|it| it.0 == flag), flag.strip_prefix("--")) {
            (Some((_, key)), _) => format!("options.{key}"),
            (_, Some(key @ ("stops" | "fleet"))) => format!("files.{key}"),
            (_, Some(key)) if options.contains(&&*key.replace('-', "_")) => {
                format!("options.{}", key.replace('-', "_"))
            }
            _ => flag.into(),
        };
        [&piece[..begins], &key, &piece[ends..]].concat()
    };
    text.split(' ')
        .map(word)
        .collect::<Vec<_>>()
        .join(" ")
        .replace("fleetbound inspect", "/v1/inspect")
        .replace("fleetbound template --roles", "/v1/roles")
}

#[cfg(test)]
mod tests {
    #[test]
    fn flags_become_options_and_other_words_stay() {
        let said = super::in_keys(
            "add --allow-unserved (--speed, -k auto or --osm) to '--x' at -5 -- é (",
        );
        assert_eq!(
            said,
            "add options.allow_unserved (options.speed, options.vehicles auto or --osm) to '--x' at -5 -- é ("
        );
        let of_servers = "raise --osrm-timeout or its --max-table-size, or add --address-book";
        assert_eq!(super::in_keys(of_servers), of_servers);
    }
}
