//! The formats whose header counts the vertices, which go by their numbers.

mod adjacency;
mod dimacs;
mod hmetis;
mod matrix_market;
mod metis;
mod orlib;
mod parallel;
mod patoh;
mod plain;
mod scan;
mod sparse;
mod stream;
mod words;

pub(super) use dimacs::read as dimacs;
pub(super) use hmetis::{Header, Hmetis};
pub(super) use matrix_market::read as matrix_market;
pub(super) use metis::Metis;
pub(super) use orlib::{proves as is_orlib, read as orlib};
pub(super) use patoh::{proves as is_patoh, read as patoh};
pub(super) use sparse::read as sparse;
