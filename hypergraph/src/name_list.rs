//! Many names in two allocations.

/// Names in order, one after another in one text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NameList {
    text: String,
    ends: Vec<usize>,
}

impl NameList {
    /// Appends `name`.
    #[inline]
    pub fn push(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name that has `place` others before it.
    #[inline]
    pub fn get(&self, place: usize) -> Option<&str> {
        (place < self.len()).then(|| &self[place])
    }

    /// The names in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|place| &self[place])
    }

    /// The names that end at `ends` in `bytes`, if each is UTF-8.
    pub(crate) fn from_utf8(bytes: Vec<u8>, ends: Vec<usize>) -> Option<Self> {
        let text = String::from_utf8(bytes).ok()?;
        ends.iter().all(|&end| text.is_char_boundary(end)).then_some(Self { text, ends })
    }

    /// The bytes of all names together.
    pub(crate) fn text_length(&self) -> usize {
        self.text.len()
    }

    /// Where the name in `place` starts, among the bytes of all.
    #[inline]
    fn start(&self, place: usize) -> usize {
        place.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// The bytes of the name in `place` and of all after it.
    #[inline]
    pub(crate) fn bytes_from(&self, place: usize) -> &[u8] {
        &self.text.as_bytes()[self.start(place)..]
    }

    /// Like indexing, but reads none of the text.
    #[inline]
    pub(crate) fn bytes(&self, place: usize) -> &[u8] {
        &self.text.as_bytes()[self.start(place)..self.ends[place]]
    }
}

impl std::ops::Index<usize> for NameList {
    type Output = str;

    #[inline]
    fn index(&self, place: usize) -> &str {
        &self.text[self.start(place)..self.ends[place]]
    }
}

impl<S: AsRef<str>> FromIterator<S> for NameList {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut list = Self::default();
        names.into_iter().for_each(|name| list.push(name.as_ref()));
        list
    }
}
