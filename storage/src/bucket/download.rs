//! A range of an object, fetched in blocks ahead of its reader.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::sync::Arc;

use bytes::{Buf, Bytes};
use futures_util::TryStreamExt;
use object_store::path::Path;
use object_store::{GetOptions, ObjectStore};
use tokio::task::JoinHandle;

use super::{Bucket, describe};
use crate::file::{File, changed, vanished};

/// The first block is small, and the only one under way, since many readers want no more. The
/// blocks then double.
const FIRST_BLOCK: u64 = 320 << 10;
const LARGEST_BLOCK: u64 = 4 << 20;
/// The most requests under way.
const AHEAD: usize = 4;

pub(crate) struct Download {
    bucket: Arc<Bucket>,
    path: Path,
    listed: File,
    /// What has not been asked for yet.
    rest: Range<u64>,
    block: u64,
    requests: VecDeque<JoinHandle<io::Result<Vec<Bytes>>>>,
    /// What has come and is still unread. No piece is empty.
    pieces: VecDeque<Bytes>,
}

impl Download {
    pub(super) fn new(bucket: Arc<Bucket>, path: Path, listed: File, rest: Range<u64>) -> Self {
        let (requests, pieces) = Default::default();
        Self { bucket, path, listed, rest, block: FIRST_BLOCK, requests, pieces }
    }

    fn request(&mut self) {
        let range = self.rest.start..self.rest.end.min(self.rest.start + self.block);
        (self.rest.start, self.block) = (range.end, LARGEST_BLOCK.min(2 * self.block));
        let (client, patience) = (self.bucket.client.clone(), self.bucket.patience.clone());
        let (path, listed) = (self.path.clone(), self.listed.clone());
        self.requests.push_back(self.bucket.handle.spawn(async move {
            let fetch = || async {
                let options = GetOptions::new().with_range(Some(range.clone()));
                let reply = client.get_opts(&path, options).await?;
                let is_same = describe(listed.name.clone(), &reply.meta) == listed;
                let pieces = reply.into_stream().try_collect::<Vec<_>>();
                Ok(if is_same { Some(pieces.await?) } else { None })
            };
            let length = |pieces: &Vec<Bytes>| pieces.iter().map(|p| p.len() as u64).sum::<u64>();
            match patience.retry(fetch).await {
                Ok(Some(pieces)) if length(&pieces) == range.end - range.start => Ok(pieces),
                Ok(Some(_)) => {
                    Err(io::Error::other("the store has sent a part of the wrong length"))
                }
                Ok(None) => Err(changed()),
                Err(error) if error.kind() == ErrorKind::NotFound => Err(vanished()),
                Err(error) => Err(error),
            }
        }));
    }
}

impl Read for Download {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.pieces.is_empty() {
            let ahead = if self.block == FIRST_BLOCK { 1 } else { AHEAD };
            while self.requests.len() < ahead && !self.rest.is_empty() {
                self.request();
            }
            let Some(request) = self.requests.pop_front() else { return Ok(0) };
            let pieces = self.bucket.wait(async { request.await? })?;
            self.pieces.extend(pieces.into_iter().filter(|piece| !piece.is_empty()));
        }
        let Some(piece) = self.pieces.front_mut() else { return Ok(0) };
        let count = piece.len().min(buffer.len());
        piece.copy_to_slice(&mut buffer[..count]);
        self.pieces.pop_front_if(|piece| piece.is_empty());
        Ok(count)
    }
}

impl Drop for Download {
    fn drop(&mut self) {
        self.requests.iter().for_each(JoinHandle::abort);
    }
}
