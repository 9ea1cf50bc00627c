use super::*;

/// Each door is so many metres north of the equator.
fn town() -> Addresses {
    let doors = "East Pratt Street|1910|21231|Baltimore|100;West Pratt Street|1910|21223|Baltimore|3000;East Pratt Street|1930|||180;\
        East Pratt Street|2100|||700;Saint Helena Avenue|255|||4000;45th Street|504|||5000;Park Avenue|7|||6000;\
        Hauptstraße|12|10827|Berlin|7000;Hauptstraße|12|14476|Potsdam|30000;Hauptstraße|14 B|10827|Berlin|7300;\
        Hauptstraße|14|10827|Berlin|7150;Eteläesplanadi|46-50|||8000;Roobertinkatu|5|||9000;Iso Kirkkotie|1|||9500;\
        Rue de l'Église|3|||10000;Mill Lane||||11000";
    let door = |text: &str| {
        let [street, number, postcode, town, north] =
            Vec::from_iter(text.split('|').map(String::from)).try_into().unwrap();
        let at = LatLon { lat: north.parse::<f64>().unwrap() / 111_195.0, lon: 0.0 };
        Door { street, number, postcode, town, at, ..Door::default() }
    };
    Addresses::new(doors.split(';').map(door).collect())
}

#[test]
fn an_address_is_found_however_it_is_typed() {
    let town = town();
    for (north, ways) in [
        (
            100.0,
            "1910 East Pratt Street|1910 E. PRATT ST. APT 2|Corner Bakery, 1910 e pratt|Apt 7, 1910 Pratt St, 21231|1910 E Prat St|1910 East Pratt Stret|E Pratt St 1910|1910 E Pratt St Baltimore MD 21231|1910 E Pratt St #4",
        ),
        (700.0, "2100 Pratt St"),
        (4000.0, "255 St Helena Ave|255 St. Helena"),
        (5000.0, "504 45th St|504 45 Street"),
        (
            7000.0,
            "Hauptstr. 12, Berlin|HAUPTSTRASSE 12 10827|Haupt Str 12, 3. OG, Berlin|Hauptstr12 Berlin",
        ),
        (7300.0, "Hauptstraße 14b|Hauptstrasse 14 B"),
        (7150.0, "Hauptstraße 14|Hauptstraße 14 c"),
        (
            8000.0,
            "Etelaesplanadi 48, 3. krs|eteläesplanadi 46-50|Kahvila Eteläesplanadi 50|Eteläesplandi 46|46 Eteläesplanadi",
        ),
        (10000.0, "3, rue de l’Eglise"),
    ] {
        for typed in ways.split('|') {
            let found = town.find(typed);
            assert_eq!(found.quality, Match::House, "{typed}: {found:?}");
            assert!(
                (found.candidates[0].1.lat * 111_195.0 - north).abs() < 1.0,
                "{typed}: {found:?}"
            );
        }
    }
}

#[test]
fn a_doubt_is_never_a_house() {
    let town = town();
    for (quality, ways) in [
        (Match::Interpolated, "1920 E Pratt St"),
        (
            Match::Street,
            "9999 E Pratt St|1921 E Pratt St|4 Mill Lane|Park Avenue|7/12 Park Avenue|7-300 Park Avenue|7m1 Park Avenue",
        ),
        (
            Match::Ambiguous,
            "1910 Pratt St|Hauptstraße 12|7 Park Road|Hauptstraße 14, Potsdam|Hauptstraße 14, 80331|1910 N Pratt St",
        ),
        (
            Match::None,
            "|12|7 Park Heights Avenue|504 46th St|Iso Roobertinkatu 5|1 Zzyzx Road|Berlin",
        ),
    ] {
        for typed in ways.split('|') {
            assert_eq!(town.find(typed).quality, quality, "{typed}: {:?}", town.find(typed));
        }
    }
}
