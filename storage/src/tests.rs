//! The lock and the listing, on a folder.

use std::fs;
use std::io::{self, ErrorKind};
use std::os::unix::fs::symlink;

use hgmis_hypergraph::Listing;
use tempfile::TempDir;

use crate::{File, Store, Url};

/// A store that may read `data`, beside `data2`.
struct Site(TempDir, Store);

impl Site {
    fn new() -> Self {
        let mut site = Self(TempDir::new().unwrap(), Store::below(&[], "the server"));
        site.1 = Store::below(&[site.url("data")], "the server");
        ["data/a", "data/table/x=1/b", "data2/secret"]
            .into_iter()
            .for_each(|name| site.write(name, "12"));
        site
    }

    fn url(&self, name: &str) -> Url {
        format!("file://{}/{name}", self.0.path().display()).parse().unwrap()
    }

    fn write(&self, name: &str, content: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn link(&self, name: &str, target: &str) {
        symlink(self.0.path().join(target), self.0.path().join(name)).unwrap();
    }

    fn names(&self, name: &str) -> io::Result<Vec<String>> {
        Ok(self.1.list(&self.url(name))?.into_iter().map(|file| file.name).collect())
    }

    fn read(&self, name: &str, files: &[File]) -> io::Result<String> {
        let file = match self.1.open(&self.url(name), files)? {
            Listing::File(file) => file,
            Listing::Folder { files, .. } => files[0].clone(),
        };
        io::read_to_string(file.read(0..file.size())?)
    }
}

#[test]
fn outside_what_is_there_and_what_is_not_get_one_answer() {
    let site = Site::new();
    site.link("data/out", "data2");
    site.link("data/broken", "data2/nothing");
    let places =
        ["data2", "data/../data2", "data/%2e%2e%2Fdata2", "data/out", "nothing", "data/broken"];
    for place in places {
        for name in ["", "/secret", "/nothing", "/secret/below"] {
            let error = site.names(&format!("{place}{name}")).unwrap_err();
            assert_eq!(
                error.to_string(),
                "it is not below any --allow-input of the server",
                "{place}{name}"
            );
        }
    }
    assert_eq!(site.names("data/nothing").unwrap_err().kind(), ErrorKind::NotFound);
    let closed = Store::below(&[], "the server").list(&site.url("data/a"));
    assert_eq!(closed.unwrap_err().kind(), ErrorKind::PermissionDenied);
}

#[test]
fn a_prefix_of_keys_ends_at_a_slash() {
    let lock = crate::lock::Lock::Below(["s3://bucket/in/".parse().unwrap()].into(), "the server");
    let admits = |bucket, key: &str| {
        lock.admit_key(bucket, &Vec::from_iter(key.split('/').map(String::from)))
    };
    assert!(admits("bucket", "in").is_ok() && admits("bucket", "in/a/b").is_ok());
    assert!(admits("bucket", "in2/a").is_err() && admits("bucket2", "in/a").is_err());
}

#[test]
fn a_folder_leaves_out_notes_and_follows_links_only_inside() {
    let site = Site::new();
    for name in ["_SUCCESS", ".b.crc", "_temporary/0/c", "_day=2/d"] {
        site.write(&format!("data/table/{name}"), "12");
    }
    site.write("data/table/empty", "");
    site.link("data/table/inside", "data/a");
    assert_eq!(site.names("data/table/").unwrap(), ["_day=2/d", "inside", "x=1/b"]);
    for (target, cause) in [("data2/secret", "not below"), ("data/table", "a second time")] {
        site.link("data/table/link", target);
        assert!(site.names("data/table").unwrap_err().to_string().contains(cause));
        fs::remove_file(site.0.path().join("data/table/link")).unwrap();
    }
    site.write("data/table/_delta_log/0.json", "{}");
    assert!(site.names("data/table").unwrap_err().to_string().contains("Delta Lake"));
}

#[test]
fn only_a_regular_file_is_opened() {
    let site = Site::new();
    let (files, path) = (site.1.list(&site.url("data/a")).unwrap(), site.0.path().join("data/a"));
    fs::remove_file(&path).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(&path).status().unwrap().success());
    for error in [site.names("data/a").unwrap_err(), site.read("data/a", &files).unwrap_err()] {
        assert_eq!(error.to_string(), "this is no regular file");
    }
}

#[test]
fn a_listing_is_no_way_out() {
    let site = Site::new();
    let files = site.1.list(&site.url("data/table")).unwrap();
    assert_eq!(site.read("data/table", &files).unwrap(), "12");
    assert!(
        site.read("data", &[File { name: "../data2/secret".into(), ..files[0].clone() }]).is_err()
    );
    fs::rename(site.0.path().join("data/table/x=1"), site.0.path().join("data2/moved")).unwrap();
    site.link("data/table/x=1", "data2/moved");
    assert_eq!(site.read("data/table", &files).unwrap_err().kind(), ErrorKind::PermissionDenied);
}

#[test]
fn any_change_since_the_listing_is_named() {
    let site = Site::new();
    let url = site.url("data/table");
    let files = site.1.list(&url).unwrap();
    let complaint = || site.1.confirm(&url, &files).unwrap_err().to_string();
    site.1.confirm(&url, &files).unwrap();
    site.write("data/table/z", "12");
    assert!(complaint().ends_with("z is new"));
    site.write("data/table/x=1/b", "123");
    assert!(complaint().ends_with("x=1/b has been written again"));
    assert!(site.read("data/table", &files).unwrap_err().to_string().contains("has changed"));
    fs::remove_dir_all(site.0.path().join("data/table/x=1")).unwrap();
    assert!(complaint().ends_with("x=1/b has vanished"));
    assert!(site.read("data/table", &files).unwrap_err().to_string().contains("has vanished"));
}
