//! The URL of an input, or of a prefix that inputs may lie under.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use percent_encoding::percent_decode_str;

/// `s3://BUCKET/KEY` or `file:///PATH`, with its encodings, `.` and `..` resolved. It shows as it
/// was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Url {
    text: String,
    pub(crate) place: Place,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Disk(PathBuf),
    /// The key is split at its slashes.
    Bucket {
        name: String,
        key: Vec<String>,
    },
}

/// The most bytes of a URL: what Linux allows a path.
const LONGEST: usize = 4096;

impl Url {
    /// Whether `text` begins as any URL does. One letter before the colon is a drive.
    pub fn is_meant(text: &str) -> bool {
        let fits = |byte: u8| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte);
        text.split_once("://")
            .is_some_and(|(scheme, _)| scheme.len() > 1 && scheme.bytes().all(fits))
    }

    /// A plain path, which may be relative.
    pub(crate) fn of_path(path: PathBuf) -> Self {
        Self { text: path.components().as_path().display().to_string(), place: Place::Disk(path) }
    }
}

/// No error quotes the text, which may hold a password or a signature.
impl FromStr for Url {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected s3://BUCKET/KEY or file:///PATH";
        let (scheme, rest) = text.split_once("://").ok_or(FORM)?;
        let (host, path) = rest.split_once('/').unwrap_or((rest, ""));
        if text.len() > LONGEST {
            return Err("it is longer than 4096 bytes");
        } else if host.contains(['@', ':']) {
            return Err("it cannot have a user, a password or a port: AWS_ACCESS_KEY_ID, \
                        AWS_SECRET_ACCESS_KEY and AWS_ENDPOINT_URL give those");
        } else if rest.contains(['?', '#']) {
            return Err(
                "it cannot have a query or a fragment: in a name, write ? as %3F and # as %23",
            );
        }
        let segments = segments(path)?;
        let text =
            if segments.is_empty() && host.is_empty() { text } else { text.trim_end_matches('/') };
        let place = match &*scheme.to_ascii_lowercase() {
            "file" if matches!(host, "" | "localhost") && rest.contains('/') => {
                let root = if cfg!(windows) { "" } else { "/" };
                Place::Disk(format!("{root}{}", segments.join("/")).into())
            }
            "file" => return Err("file:// takes no host, and a whole path: write file:///PATH"),
            "s3" if is_bucket(host) => Place::Bucket { name: host.into(), key: segments },
            "s3" => return Err("a bucket's name has only letters, digits, dots, - and _"),
            _ => return Err(FORM),
        };
        Ok(Self { text: text.into(), place })
    }
}

impl fmt::Display for Url {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn is_bucket(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b".-_".contains(&byte))
}

/// Decodes first, so that no encoded dot or slash is left to mean something later.
fn segments(path: &str) -> Result<Vec<String>, &'static str> {
    let path =
        percent_decode_str(path).decode_utf8().map_err(|_| "its encoded bytes are no UTF-8")?;
    if path.contains(|c: char| c.is_control() || cfg!(windows) && c == '\\') {
        return Err("it has a control character");
    }
    let mut segments = Vec::new();
    for segment in path.split('/') {
        match segment {
            "" | "." => {}
            ".." => drop(segments.pop().ok_or("its .. leads above the root")?),
            name => segments.push(name.into()),
        }
    }
    Ok(segments)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn place(text: &str) -> Result<Place, &'static str> {
        text.parse().map(|url: Url| url.place)
    }

    #[test]
    fn encodings_and_dots_are_resolved() {
        for text in ["s3://b/x/../a%20b/c", "S3://b//a b/./c/", "s3://b/x%2F%2e%2E%2fa b/c"] {
            let key = vec!["a b".into(), "c".into()];
            assert_eq!(place(text), Ok(Place::Bucket { name: "b".into(), key }), "{text}");
        }
        let path = place("file://localhost/data/%252e%252e/100%");
        assert_eq!(path, Ok(Place::Disk("/data/%2e%2e/100%".into())));
    }

    #[test]
    fn nothing_but_a_place_gets_through() {
        for text in [
            "s3://key:secret@b/x",
            "s3://127.0.0.1:9/b/x",
            "s3://b/x?endpoint=y",
            "s3://b/x#y",
            "s3://b/../c/x",
            "s3://../x",
            "s3://b%2Fc/x",
            "s3:///x",
            "file://host/data",
            "file://data",
            "file://",
            "file:///data/%00",
            "file:///data/%ff",
            "https://b/x",
            "/data",
        ] {
            assert!(place(text).is_err(), "{text}");
        }
    }
}
