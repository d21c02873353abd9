//! The HTTP/2 tuning that both ends of a connection share.

use std::time::Duration;

/// The default window of 64 KiB would stall a shard's transfer once per round trip.
pub const STREAM_WINDOW: u32 = 4 << 20;
/// A message waits behind all that its stream has in flight. This still carries 500 MB/s over a round
/// trip of a millisecond.
pub const NARROW_WINDOW: u32 = 512 << 10;
/// Several streams' worth, so that a stream nobody reads cannot starve the others.
pub const CONNECTION_WINDOW: u32 = 8 * STREAM_WINDOW;
pub const MAX_FRAME: u32 = 1 << 20;

pub const PING_INTERVAL: Duration = Duration::from_secs(15);
/// Pings only reclaim connections whose other end has vanished. Heartbeats are what notices a lost
/// node quickly, so this can outlast any stall of an overloaded machine.
pub const LEAST_SILENCE: Duration = Duration::from_secs(60);
/// The time for a ping's answer. It cannot change later, so the socket keeps the real deadline.
pub const FOR_EVER: Duration = Duration::from_hours(10 * 365 * 24);

/// From accepting a connection to its first call with the right token.
pub const ADMISSION_TIMEOUT: Duration = Duration::from_secs(10);

/// Covers the name lookup, TCP, TLS and the first call.
pub const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
