//! The appendix's leader election and tree construction, in all clusters of one color at once.
//!
//! A tree spans its whole cluster, since what is undecided there need not be connected. By Lemma 1
//! the clusters are the components of their color, so nothing here needs to know them.

use hgmis_hypergraph::VertexId;

use crate::runtime::flat::{Bits, Table};
use crate::runtime::random::{Draws, Purpose};
use crate::runtime::residual::Residual;
use crate::runtime::shard::{End, Held, Mail, Mirror, Owned, Rounds, Shard, records};
use crate::{Error, Vote};

/// Each one's parent in its tree. A leader has none, nor has what lies outside the color.
pub(super) type Parents<E> = Table<E, Option<<E as End>::Peer>>;

/// The vertices of one color, and what their hyperedges know of them.
pub(super) struct Color<'a> {
    pub vertices: &'a Bits<Owned>,
    pub mirrors: Bits<Mirror>,
    pub numbers: Table<Mirror, VertexId>,
}

impl Color<'_> {
    /// Floods the largest vertex number through each cluster. Returns the vertices that have it.
    pub fn elect_leaders(&self, rounds: &mut Rounds) -> Result<Bits<Owned>, Error> {
        let shard = rounds.shard;
        let mut at_vertex = Table::<Owned, u32>::new(shard.owned_count());
        let mut at_hyperedge = Table::<Held, u32>::new(shard.pins.len());
        let mut at_mirror = Table::<Mirror, u32>::new(shard.mirror_count());
        self.vertices.for_each(|vertex| at_vertex[vertex] = shard.vertex(vertex).0);

        let mut vertices = self.vertices.clone();
        loop {
            let told = rounds.tell(Vote::sum(vertices.len()), &vertices, |v| at_vertex[v])?;
            let mut hyperedges = Bits::none(shard.pins.len());
            told.for_each(|mirror, number| {
                for &hyperedge in shard.incidence().row(mirror) {
                    hyperedges.insert_if(hyperedge, raise(&mut at_hyperedge[hyperedge], number));
                }
            });
            let mut mirrors = shard.no_mirrors();
            hyperedges.for_each(|hyperedge| {
                for mirror in among(&self.mirrors, shard, hyperedge) {
                    let number = at_hyperedge[hyperedge];
                    mirrors.insert_if(mirror, raise(&mut at_mirror[mirror], number));
                }
            });
            let answers = rounds.answer(&mirrors, |mirror| at_mirror[mirror])?;
            if answers.vote.sum == 0 {
                return Ok(self.vertices.filter(|v| at_vertex[v] == shard.vertex(v).0));
            }
            vertices.clear();
            answers.for_each(|v, number| vertices.insert_if(v, raise(&mut at_vertex[v], number)));
        }
    }

    /// Grows a breadth-first tree from each of the `leaders`. Of those who reach it first, a
    /// hyperedge takes the least vertex as its parent, and a vertex the least identity.
    pub fn grow_trees(
        &self,
        rounds: &mut Rounds,
        leaders: Bits<Owned>,
        residual: &Residual,
    ) -> Result<(Parents<Owned>, Parents<Held>), Error> {
        let shard = rounds.shard;
        let identity = self.identities(shard, residual);
        let mut of_vertex = Parents::<Owned>::new(shard.owned_count());
        let mut of_hyperedge = Parents::<Held>::new(shard.pins.len());
        let mut outside = self.vertices.without(&leaders);
        let mut outside_mirrors = self.mirrors.clone();

        let mut newest = leaders;
        loop {
            let senders = rounds.signal(Vote::sum(newest.len()), &newest)?;
            outside_mirrors.subtract(&senders);
            let mut invitations = Mail::new();
            senders.for_each(|sender| {
                for &hyperedge in shard.incidence().row(sender) {
                    if of_hyperedge[hyperedge].is_none() {
                        of_hyperedge[hyperedge] = Some(sender);
                        let identity = identity(hyperedge).to_le_bytes();
                        among(&outside_mirrors, shard, hyperedge)
                            .for_each(|mirror| invitations.push(hyperedge, mirror, &identity));
                    }
                }
            });
            let (invitations, vote) = rounds.mail_back(invitations)?;
            if vote.sum == 0 {
                return Ok((of_vertex, of_hyperedge));
            }

            let mut choices = Vec::new();
            for (vertex, hyperedge, bytes) in invitations.iter() {
                choices
                    .extend(records::from_frame::<u64>(bytes)?.map(|id| (vertex, id, hyperedge)));
            }
            choices.sort_unstable();
            choices.dedup_by_key(|choice| choice.0);
            newest.clear();
            for (vertex, _, hyperedge) in choices.into_iter().filter(|c| outside.contains(c.0)) {
                of_vertex[vertex] = Some(hyperedge);
                newest.insert(vertex);
            }
            outside.subtract(&newest);
        }
    }

    /// The appendix has each hyperedge draw an identity. Here it is a hash of the hyperedge's room
    /// and its vertices of this color, so that neither shards nor the order of rows shape a tree.
    /// Hyperedges that agree in both can stand in for each other.
    fn identities(&self, shard: &Shard, residual: &Residual) -> impl Fn(Held) -> u64 {
        let draws = Draws::new(shard.job.options.seed, Purpose::Identity, 0);
        let mut rooms = Table::<Held, u64>::new(shard.pins.len());
        for (&held, &room) in residual.held.values().iter().zip(residual.room.values()) {
            rooms[held] = u64::from(room) + 1;
        }
        move |hyperedge| {
            let hashes =
                among(&self.mirrors, shard, hyperedge).map(|m| draws.bits(self.numbers[m]));
            hashes.fold(rooms[hyperedge], u64::wrapping_add)
        }
    }
}

/// The `mirrors` that are in `hyperedge`.
fn among(mirrors: &Bits<Mirror>, shard: &Shard, hyperedge: Held) -> impl Iterator<Item = Mirror> {
    shard.pins.row(hyperedge).iter().copied().filter(|&mirror| mirrors.contains(mirror))
}

/// Keeps the larger of two numbers, and says whether that is news.
fn raise(known: &mut u32, heard: u32) -> bool {
    let is_news = heard > *known;
    *known = heard.max(*known);
    is_news
}
