//! A server's URL. Only its scheme, host and port are ever shown: the rest may hold a password or
//! a key.

use ureq::http::Uri;

use crate::model::Error;
use crate::roads::Profile;

pub(super) struct Address {
    /// Up to where the service's name goes.
    base: String,
    /// The name by which the server knows the profile.
    profile: String,
    /// The user's own parameters, each after an `&`.
    parameters: String,
    pub(super) shown: String,
    pub(super) may_hold_secrets: bool,
    pub(super) is_own_machine: bool,
    /// The header for the URL's name and password.
    pub(super) authorization: Option<String>,
}

impl Address {
    /// Takes a server's root, or a URL that goes on to a service and a profile.
    pub(super) fn parse(url: &str, profile: Profile) -> Result<Self, Error> {
        let malformed = || {
            Error::bad_input("the server's URL is malformed").fix(
                "write it like http://localhost:5000, with any / ? # or space in a password as %2F %3F %23 or %20",
            )
        };
        let url = url.trim();
        let uri: Uri = url.parse().map_err(|_| malformed())?;
        let scheme = uri.scheme_str().filter(|it| ["http", "https"].contains(it));
        let (scheme, authority) = scheme.zip(uri.authority()).ok_or_else(malformed)?;
        let place = authority.as_str().rsplit('@').next().unwrap_or_default();
        let has_bad_port = place != authority.host() && authority.port().is_none();
        // An `@` further on means that a part of the password was taken for the host.
        let has_stray_at = url.matches('@').count() > authority.as_str().matches('@').count();
        if authority.host().is_empty() || has_bad_port || has_stray_at {
            return Err(malformed());
        }

        let services = ["/table/v1", "/route/v1"];
        let split = services.iter().find_map(|service| uri.path().split_once(service));
        let (prefix, rest) = split.unwrap_or((uri.path(), ""));
        let usual = match profile {
            Profile::Car | Profile::Lorry => "driving",
            Profile::Bicycle => "cycling",
            Profile::Foot => "walking",
        };
        let prefix = prefix.trim_end_matches('/');
        let authorization = authority.as_str().rsplit_once('@').map(|(user, _)| {
            let pair = if user.contains(':') { user.to_owned() } else { format!("{user}:") };
            let pair = Vec::from_iter(percent_encoding::percent_decode_str(&pair));
            format!("Basic {}", base64::Engine::encode(&base64::prelude::BASE64_STANDARD, pair))
        });
        Ok(Self {
            authorization,
            is_own_machine: ["localhost", "127.0.0.1", "[::1]"].contains(&authority.host()),
            base: format!("{scheme}://{place}{prefix}"),
            profile: rest.split('/').find(|part| !part.is_empty()).unwrap_or(usual).into(),
            parameters: uri.query().map(|query| format!("&{query}")).unwrap_or_default(),
            shown: format!("{scheme}://{place}"),
            may_hold_secrets: place != authority.as_str()
                || !prefix.is_empty()
                || uri.query().is_some(),
        })
    }

    pub(super) fn search(&self, query: &str) -> String {
        format!("{}/search?{query}{}", self.base.trim_end_matches("/search"), self.parameters)
    }

    pub(super) fn url(&self, service: &str, coordinates: &str, query: &str) -> String {
        let Self { base, profile, parameters, .. } = self;
        // The route service refuses what only a table has.
        let is_for_tables =
            |it: &str| it.starts_with("&scale_factor=") || it.starts_with("&fallback_");
        let each = parameters.split('&').skip(1).map(|it| format!("&{it}"));
        let parameters: String =
            each.filter(|it| service == "table" || !is_for_tables(it)).collect();
        format!("{base}/{service}/v1/{profile}/{coordinates}?{query}{parameters}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tables_own_parameters_go_to_tables_alone() {
        let address =
            Address::parse("http://localhost?scale_factor=1.3&key=k", Profile::Car).unwrap();
        assert!(address.url("table", "0,0", "a=b").ends_with("?a=b&scale_factor=1.3&key=k"));
        assert!(address.url("route", "0,0", "a=b").ends_with("?a=b&key=k"));
    }
}
