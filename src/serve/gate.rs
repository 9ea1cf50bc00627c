//! Who may call: by the token, and by the site whose page calls.

use hyper::StatusCode;
use hyper::header::{AUTHORIZATION, HOST, HeaderMap, HeaderName, ORIGIN};

use super::Server;
use super::reply::Refusal;

/// Gives the origin that the reply must admit, if the caller is another site's page.
pub(super) fn admit(
    server: &Server,
    headers: &HeaderMap,
    needs_token: bool,
) -> Result<Option<String>, Refusal> {
    let settings = &server.settings;
    let header = |name: HeaderName| headers.get(name).map(|it| it.to_str().unwrap_or_default());
    let host = header(HOST).unwrap_or_default();
    let name = host
        .rsplit_once(':')
        .filter(|it| !it.1.contains(']'))
        .map_or(host, |it| it.0)
        .trim_matches(['[', ']']);
    let is_ours = name.parse::<std::net::IpAddr>().is_ok_and(|it| it.is_loopback())
        || settings
            .hosts
            .iter()
            .map(String::as_str)
            .chain(["localhost"])
            .any(|it| it.eq_ignore_ascii_case(name));
    // Another site's name can be made to lead here.
    if server.is_on_loopback && !is_ours {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "forbidden",
            "the Host header is not this server's name",
            "start it with --allow-host",
        ));
    }
    let foreign =
        header(ORIGIN).filter(|origin| origin.split_once("://").is_none_or(|it| it.1 != host));
    if foreign.is_some_and(|origin| {
        !settings.origins.iter().any(|it| it == "*" || it.trim_end_matches('/') == origin)
    }) {
        return Err(Refusal::new(
            StatusCode::FORBIDDEN,
            "forbidden",
            "another site's page may not call this server",
            "start it with --allow-origin",
        ));
    }
    let given = header(AUTHORIZATION)
        .map(|it| it.strip_prefix("Bearer ").unwrap_or(it))
        .unwrap_or_default();
    // It takes as long wherever the two differ.
    let differs = |token: &String| {
        token
            .bytes()
            .zip(given.bytes())
            .fold(token.len() ^ given.len(), |sum, (one, other)| sum | usize::from(one ^ other))
            != 0
    };
    if needs_token && settings.token.as_ref().is_some_and(differs) {
        return Err(Refusal::new(
            StatusCode::UNAUTHORIZED,
            "unauthorized",
            "the token is missing or wrong",
            "send it as Authorization: Bearer TOKEN",
        ));
    }
    Ok(foreign.map(Into::into))
}
