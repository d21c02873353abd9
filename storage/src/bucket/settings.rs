//! The endpoint and the credentials, which come from this process's `AWS_*` variables alone.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;

use object_store::aws::{AmazonS3, AmazonS3Builder};
use object_store::{ClientOptions, RetryConfig};

const NO_CREDENTIALS: &str = "there are no credentials for S3: set AWS_ACCESS_KEY_ID and \
                              AWS_SECRET_ACCESS_KEY, or AWS_SKIP_SIGNATURE=true for a public bucket, \
                              or AWS_EC2_METADATA_DISABLED=false to use the machine's role";

/// Each of these sets of variables gives credentials.
const CREDENTIALS: [&[&str]; 4] = [
    &["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"],
    &["AWS_WEB_IDENTITY_TOKEN_FILE", "AWS_ROLE_ARN"],
    &["AWS_CONTAINER_CREDENTIALS_RELATIVE_URI"],
    &["AWS_CONTAINER_CREDENTIALS_FULL_URI", "AWS_CONTAINER_AUTHORIZATION_TOKEN_FILE"],
];

/// A client of `bucket`. It has sent nothing yet.
pub(super) fn client(
    bucket: &str,
    variables: impl Iterator<Item = (OsString, OsString)>,
) -> io::Result<AmazonS3> {
    // Compose passes an unset variable on as an empty one. A secret from a file may end its line.
    let variables: BTreeMap<String, String> = variables
        .filter_map(|(name, value)| {
            Some((name.into_string().ok()?, value.to_str()?.trim().to_owned()))
        })
        .filter(|(name, value)| name.starts_with("AWS_") && !value.is_empty())
        .collect();
    let is = |name, word| variables.get(name).is_some_and(|value| value.eq_ignore_ascii_case(word));
    let is_given = |names: &[&str]| names.iter().all(|&name| variables.contains_key(name));
    // With none, the crate would ask the instance metadata service.
    if !(CREDENTIALS.into_iter().any(is_given)
        || is("AWS_SKIP_SIGNATURE", "true")
        || is("AWS_EC2_METADATA_DISABLED", "false"))
    {
        return Err(io::Error::other(NO_CREDENTIALS));
    }
    // The crate panics on an endpoint that is no URL, and on a value that no header can hold.
    let endpoint = ["AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT"];
    let endpoint = endpoint.into_iter().find_map(|name| variables.get(name));
    let scheme = endpoint.map(|url| reqwest::Url::parse(url).map(|url| url.scheme().to_owned()));
    let is_plain = match scheme.as_ref().map(Result::as_deref) {
        _ if variables.values().any(|value| value.contains(char::is_control)) => {
            return Err(io::Error::other("an AWS_* variable has a control character"));
        }
        _ if endpoint.is_some_and(|url| !url.bytes().all(|byte| byte.is_ascii_graphic())) => None,
        None | Some(Ok("https")) => Some(false),
        Some(Ok("http")) => Some(true),
        Some(_) => None,
    };
    let is_plain = is_plain.ok_or_else(|| {
        io::Error::other("AWS_ENDPOINT_URL is no URL that starts with http:// or https://")
    })?;
    // This fails only if the process has chosen a provider already.
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds anywhere")]
    rustls::crypto::ring::default_provider().install_default().ok();
    let needs_tls = !is_plain || is_given(CREDENTIALS[1]);
    let options =
        ClientOptions::new().with_allow_http(is_plain).with_no_system_certificates(!needs_tls);
    let mut builder = AmazonS3Builder::new().with_client_options(options);
    for (name, value) in &variables {
        if let Ok(key) = name.to_ascii_lowercase().parse() {
            builder = builder.with_config(key, value);
        }
    }
    let once = RetryConfig { max_retries: 0, ..RetryConfig::default() };
    builder.with_bucket_name(bucket).with_retry(once).build().map_err(|_| {
        io::Error::other(
            "cannot set up a client of S3: an AWS_* variable has a bad value, or the system has no \
             root certificates (SSL_CERT_FILE names others)",
        )
    })
}
