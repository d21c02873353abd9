//! A YAML document, one value after another, with its aliases expanded.
//!
//! No tree is built: only what has an anchor is kept. Scalars stay as they are typed, whatever YAML
//! would take them for, so `007`, `no` and `1.10` are names.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use granit_parser::{ErrorKind, Event, Parser, ScalarStyle, ScanError, StrInput};

use crate::limits;
use crate::name::quoted;
use crate::read::Fault;
use crate::read::allowance::{Allowance, Loan};
use crate::read::progress::{LOADED, Meter};

/// What a token counts for, besides its text: in memory when kept, and in growth when repeated.
const TOKEN: usize = 80;

/// The start of a value, or the end of a list or mapping. In a mapping, keys and values alternate.
#[derive(Clone)]
pub(in crate::read) enum Token<'a> {
    Scalar(Cow<'a, str>),
    /// A scalar that may stand for nothing: `null`, `~`, or no text at all.
    Null(Cow<'a, str>),
    List,
    Mapping,
    End,
}

#[derive(Clone)]
enum Step<'a> {
    Token(Token<'a>),
    /// The steps of an anchored value.
    Alias(Range<usize>),
}

pub(in crate::read) struct Events<'a> {
    parser: Parser<'a, StrInput<'a>>,
    line: u64,
    peeked: Option<Token<'a>>,
    /// The steps of all anchored values, and where those of each are.
    kept: Vec<Step<'a>>,
    anchors: HashMap<usize, Range<usize>>,
    /// The open lists and mappings, and of the anchored ones: anchor, depth and first step.
    depth: usize,
    open_anchors: Vec<(usize, usize, usize)>,
    /// The steps that are left of each alias under way.
    aliases: Vec<Range<usize>>,
    growth_left: u64,
    loan: Loan,
    meter: Meter,
}

impl<'a> Events<'a> {
    pub fn new(text: &'a str, memory: &Allowance, meter: Meter) -> Self {
        meter.begin(LOADED..100, text.len() as u64);
        // The last two read as libyaml does, and so as the tools that write most YAML.
        let options = granit_parser::options! {
            flow_nesting_limit: limits::NESTING,
            block_nesting_limit: limits::NESTING,
            block_scalar_eof_without_line_feed: true,
            bom_inside_document_as_content: true,
        };
        Self {
            parser: Parser::new_from_str_with_options(text, options),
            line: 1,
            peeked: None,
            kept: Vec::new(),
            anchors: HashMap::new(),
            depth: 0,
            open_anchors: Vec::new(),
            aliases: Vec::new(),
            growth_left: limits::expansion_of(text.len() as u64),
            loan: memory.loan(),
            meter,
        }
    }

    /// The line of the latest token, or of the alias that it came through.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// The next token, which stays the next.
    pub fn peek(&mut self) -> Result<&Token<'a>, Fault> {
        let token = self.token()?;
        Ok(self.peeked.insert(token))
    }

    /// Enters the list that must be next. No text at all is an empty one, and gives `false`.
    pub fn list(&mut self, expected: &str) -> Result<bool, Fault> {
        self.enter(expected, |token| matches!(token, Token::List))
    }

    /// Like [`list`](Self::list), for a mapping.
    pub fn mapping(&mut self, expected: &str) -> Result<bool, Fault> {
        self.enter(expected, |token| matches!(token, Token::Mapping))
    }

    /// Whether the list or mapping has more. If not, this leaves it.
    pub fn has_more(&mut self) -> Result<bool, Fault> {
        self.peek()?;
        Ok(self.peeked.take_if(|token| matches!(token, Token::End)).is_none())
    }

    /// The scalar that must be next, be it `null`.
    pub fn scalar(&mut self, expected: &str) -> Result<Cow<'a, str>, Fault> {
        match self.token()? {
            Token::Scalar(text) | Token::Null(text) => Ok(text),
            other => Err(self.unexpected(expected, &other)),
        }
    }

    /// The scalar that must be next, unless it stands for nothing.
    pub fn optional(&mut self, expected: &str) -> Result<Option<Cow<'a, str>>, Fault> {
        let is_null = matches!(self.peek()?, Token::Null(_));
        Ok(Some(self.scalar(expected)?).filter(|_| !is_null))
    }

    /// Makes sure that nothing follows the document.
    pub fn finish(mut self) -> Result<(), Fault> {
        match self.token()? {
            Token::End => Ok(()),
            _ => Err(Fault::at(self.line, "there is more than one document")),
        }
    }

    fn enter(&mut self, expected: &str, opens: fn(&Token) -> bool) -> Result<bool, Fault> {
        match self.token()? {
            token if opens(&token) => Ok(true),
            Token::Null(text) if text.is_empty() => Ok(false),
            // The input has no document.
            Token::End => Ok(false),
            other => Err(self.unexpected(expected, &other)),
        }
    }

    fn unexpected(&self, expected: &str, found: &Token) -> Fault {
        let found = match found {
            Token::Scalar(text) | Token::Null(text) => &quoted(text),
            Token::List => "a list",
            Token::Mapping => "a mapping",
            Token::End => "nothing",
        };
        Fault::at(self.line, format!("expected {expected}, but found {found}"))
    }

    fn token(&mut self) -> Result<Token<'a>, Fault> {
        if let Some(token) = self.peeked.take() {
            return Ok(token);
        }
        loop {
            let step = match self.aliases.last_mut().map(Iterator::next) {
                None => self.parse()?,
                Some(Some(at)) => self.repeat(at)?,
                Some(None) => {
                    self.aliases.pop();
                    continue;
                }
            };
            match step {
                Step::Token(token) => return Ok(token),
                Step::Alias(steps) => self.aliases.push(steps),
            }
        }
    }

    fn repeat(&mut self, at: usize) -> Result<Step<'a>, Fault> {
        let step = &self.kept[at];
        self.growth_left = self.growth_left.checked_sub(step.size() as u64).ok_or_else(|| {
            let times = limits::EXPANSION;
            let cause =
                format!("with its aliases expanded, it grows over {times} times, the limit");
            Fault::at(self.line, cause)
        })?;
        Ok(step.clone())
    }

    /// The next step of the text itself. After the last, [`Token::End`].
    fn parse(&mut self) -> Result<Step<'a>, Fault> {
        while let Some((event, span)) = self.parser.next().transpose().map_err(malformed)? {
            self.line = span.start.line() as u64;
            self.meter.pass(span.start.index() as u64);
            let (token, anchor) = match event {
                Event::Scalar { value, style, anchor_id, tag, .. } => {
                    let is_text = tag.is_some_and(|tag| !tag.is_yaml_core_schema_tag("null"));
                    (scalar(value, style, is_text), anchor_id)
                }
                Event::SequenceStart { anchor_id, .. } => (Token::List, anchor_id),
                Event::MappingStart { anchor_id, .. } => (Token::Mapping, anchor_id),
                Event::SequenceEnd { .. } | Event::MappingEnd { .. } => (Token::End, 0),
                Event::Alias { anchor_id, .. } => {
                    let endless = || Fault::at(self.line, "an alias stands within its own anchor");
                    let steps = self.anchors.get(&anchor_id).ok_or_else(endless)?;
                    return self.keep(Step::Alias(steps.clone()), 0);
                }
                _ => continue,
            };
            return self.keep(Step::Token(token), anchor);
        }
        Ok(Step::Token(Token::End))
    }

    /// Keeps `step` if it is part of an anchored value. An `anchor` of 0 is none.
    fn keep(&mut self, step: Step<'a>, anchor: usize) -> Result<Step<'a>, Fault> {
        if anchor != 0 {
            self.loan.add(3 * TOKEN, "the input")?;
            self.open_anchors.push((anchor, self.depth, self.kept.len()));
        }
        if !self.open_anchors.is_empty() {
            self.loan.add(step.size(), "the input")?;
            self.kept.push(step.clone());
        }
        match step {
            Step::Token(Token::List | Token::Mapping) => self.depth += 1,
            Step::Token(Token::End) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
        if let Some((anchor, _, first)) = self.open_anchors.pop_if(|open| open.1 == self.depth) {
            self.anchors.insert(anchor, first..self.kept.len());
        }
        Ok(step)
    }
}

impl Step<'_> {
    fn size(&self) -> usize {
        match self {
            Self::Token(Token::Scalar(text)) => TOKEN + text.len(),
            _ => TOKEN,
        }
    }
}

fn scalar(text: Cow<str>, style: ScalarStyle, is_text: bool) -> Token {
    match (style, &*text) {
        (ScalarStyle::Plain { implicit: true, .. }, _) => Token::Null("".into()),
        (ScalarStyle::Plain { .. }, "" | "~" | "null" | "Null" | "NULL") if !is_text => {
            Token::Null(text)
        }
        _ => Token::Scalar(text),
    }
}

fn malformed(error: ScanError) -> Fault {
    let fault = match error.kind() {
        ErrorKind::RecursionLimitExceeded => {
            Fault::new(format!("values nest deeper than the limit of {}", limits::NESTING))
        }
        _ => Fault::from_serde(&error.info()),
    };
    fault.on_line(error.marker().line() as u64)
}
