//! The hyperedges' part in a flood: each passes on what its vertices say.
//!
//! A hyperedge stores no value. It speaks when the first of its vertices does, and again one level
//! down if that brings its first rival.

use super::leads::{Leads, Tags};
use crate::runtime::flat::{Bits, Block, Finder, Id, ones};
use crate::runtime::shard::{Held, Mirror, Shard};

/// The search for a chorus looks at this many places among the mirrors.
const SAMPLES: usize = 64;

pub(super) struct Relay<'a> {
    shard: &'a Shard<'a>,
    finder: Finder<'a, Held, Mirror>,
    /// The hyperedges that have an uncolored vertex.
    pub live: Bits<Held>,
    /// Those of them that have not spoken.
    silent: Bits<Held>,
    /// Those that spoke one level up, without a rival.
    unrivalled: Bits<Held>,
}

impl<'a> Relay<'a> {
    pub fn new(shard: &'a Shard<'a>) -> Self {
        let (finder, none) = (Finder::new(&shard.pins, shard.mirror_count()), Bits::none(0));
        Self {
            shard,
            finder,
            live: Bits::all(shard.pins.len()),
            silent: none.clone(),
            unrivalled: none,
        }
    }

    /// Begins a phase among the `uncolored` vertices.
    pub fn open(&mut self, uncolored: &Bits<Mirror>) {
        self.finder.renew();
        if uncolored.len() < self.shard.mirror_count() {
            self.live = self.finder.touching(&self.live, uncolored);
        }
        self.silent.clone_from(&self.live);
        self.unrivalled = Bits::none(self.shard.pins.len());
    }

    /// Takes the values of the speakers one hop further, and one level down.
    pub fn pass_on(&mut self, leads: &mut Leads) {
        let speakers = leads.descend();
        // What an unrivalled vertex says one level after its hyperedge is that hyperedge's echo.
        let rivalled = speakers.without(&leads.unrivalled);
        let mut speaking = self.finder.touching(&self.unrivalled.take(), &rivalled);
        let Some(tags) = chorus(leads) else {
            speaking.add(&self.wake(&speakers));
            return self.speak(&speaking, &speakers, leads);
        };
        let chorus = leads.unrivalled.filter(|speaker| leads.tags[speaker] == tags);
        speaking.add(&self.wake(&speakers.without(&chorus)));
        self.speak(&speaking, &speakers, leads);
        let repeating = self.wake(&chorus);
        self.repeat(&repeating, tags, leads);
    }

    /// The silent hyperedges of the `speakers`, which are then silent no more.
    fn wake(&mut self, speakers: &Bits<Mirror>) -> Bits<Held> {
        let woken = self.finder.touching(&self.silent, speakers);
        self.silent.subtract(&woken);
        woken
    }

    /// Each of the `hyperedges` tells its vertices what the `speakers` among them have said.
    fn speak(&mut self, hyperedges: &Bits<Held>, speakers: &Bits<Mirror>, leads: &mut Leads) {
        let (mut heard, mut rivals) = (Vec::new(), Vec::new());
        self.shard.pins.for_each_block(hyperedges, |hyperedges, block| {
            heard.clear();
            let (all, pins) = (leads.tags.values(), block.entries().iter());
            heard.extend(pins.map(|&pin| all[pin.index()].only_if(speakers.contains(pin))));
            tell((hyperedges, block), &heard, leads, &mut rivals, &mut self.unrivalled);
            leads.speakers.insert_each(block.entries());
        });
        leads.speakers.intersect(&leads.listening);
        // A speaker hears of a rival only after all its hyperedges have heard the speaker.
        rivals.into_iter().for_each(|(speaker, tags)| leads.hear(speaker, tags));
    }

    /// [`speak`](Self::speak), for hyperedges that have all heard only `tags`. It takes just a bit
    /// for each pin, and bits stay in the cache where values would not.
    fn repeat(&mut self, hyperedges: &Bits<Held>, tags: Tags, leads: &mut Leads) {
        let mut reached = self.shard.no_mirrors();
        self.shard.pins.add_to(hyperedges, &mut reached);
        reached.intersect(&leads.listening);
        reached.for_each(|mirror| leads.tags[mirror] = leads.tags[mirror].with(tags));
        leads.speakers.add(&reached);
        self.unrivalled.add(hyperedges);
    }
}

/// Each of the `hyperedges`, whose pins are in `block`, tells its listeners all that it has `heard`
/// on those pins. Notes the speakers that now have `rivals`, and the `unrivalled` hyperedges.
#[inline(never)]
fn tell(
    (hyperedges, block): (&[Held], Block<Mirror>),
    mut heard: &[Tags],
    Leads { tags, listening, .. }: &mut Leads,
    rivals: &mut Vec<(Mirror, Tags)>,
    unrivalled: &mut Bits<Held>,
) {
    let tags = tags.values_mut();
    for (&hyperedge, pins) in hyperedges.iter().zip(block.rows()) {
        let heard = heard.split_off(..pins.len()).unwrap_or_default();
        let said = heard.iter().copied().fold(Tags::default(), Tags::with);
        for &pin in pins {
            let own = &mut tags[pin.index()];
            *own = own.with(said.only_if(listening.contains(pin)));
        }
        if said.agree() {
            unrivalled.insert(hyperedge);
        } else {
            for (&pin, &own) in pins.iter().zip(heard) {
                if own.agree() & said.rival(own) {
                    rivals.push((pin, said));
                }
            }
        }
    }
}

/// What very many speakers have just said alike, if anything. Where distances are short, one origin
/// takes nearly all vertices in two or three levels. The answer affects only the speed.
fn chorus(leads: &Leads) -> Option<Tags> {
    let words = leads.unrivalled.words();
    let sample = |place: usize| {
        let at = place * words.len() / SAMPLES;
        let speaker = ones(at, leads.unrivalled.word(at)).next()?;
        Some(leads.tags[Mirror::new(speaker)])
    };
    let mut said = Vec::from_iter((0..SAMPLES).filter_map(sample));
    said.sort_unstable();
    said.chunk_by(Tags::eq).find(|alike| alike.len() > SAMPLES / 2).map(|alike| alike[0])
}
