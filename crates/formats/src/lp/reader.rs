//! Walks an LP file section by section, and decides which names are keywords.

use psa_model::{Model, Number};

use super::lexer::{Kind, Lexer, Token};
use super::section::Section;
use crate::context::{Context, Topic};
use crate::draft::Draft;
use crate::error::{Error, Result, excerpt};
use crate::keywords::is_among;

pub(super) struct Reader<'t> {
    pub context: &'t Context<'t>,
    pub draft: Draft<'t>,
    /// The token at hand, and the one after it.
    pub token: Token<'t>,
    pub ahead: Token<'t>,
    /// The line and the kind of the token before the one at hand.
    pub last_line: usize,
    pub last_kind: Kind,
    /// What the Bounds and Binary sections have said of each variable.
    pub domains: Vec<Domain>,
    lexer: Lexer<'t>,
    /// The section at hand, and the indent of its keyword.
    pub section: Option<(Section, usize)>,
}

pub(crate) fn read(text: &str, context: &Context) -> Result<Model> {
    let blank = Lexer::new("").next();
    let (draft, lexer) = (Draft::default(), Lexer::new(text));
    let mut reader = Reader {
        context,
        draft,
        token: blank,
        ahead: blank,
        last_line: 1,
        last_kind: Kind::End,
        domains: Vec::new(),
        lexer,
        section: None,
    };
    reader.advance()?;
    reader.advance()?;
    reader.skip_title()?;
    loop {
        let (Token { line, text: keyword, .. }, is_first) = (reader.token, reader.section.is_none());
        match reader.open_section()? {
            Section::Objective(sense) if is_first => reader.objective(sense)?,
            Section::Objective(_) => return Err(Error::unsupported(line, "several objectives")),
            Section::Rows => reader.repeat(Reader::row)?,
            Section::LazyRows => {
                reader.skip_level()?;
                reader.repeat(Reader::row)?;
            }
            Section::Semi { integer } => reader.repeat(|reader| reader.semi(integer))?,
            Section::Sets => reader.repeat(|reader| reader.listed_set(keyword))?,
            Section::Functions => reader.repeat(Reader::general_constraint)?,
            Section::Bounds => reader.repeat(Reader::bound)?,
            Section::General => reader.repeat(|reader| reader.integer(false))?,
            Section::Binary => reader.repeat(|reader| reader.integer(true))?,
            Section::Unsupported(features) => reader.repeat(|_| Err(Error::unsupported(line, features)))?,
            Section::End => break,
        }
    }
    if reader.token.kind != Kind::End {
        context.warn(Topic::IgnoredText, reader.token.line, || "the text after End is ignored".to_owned());
    }
    reader.finish_domains();
    reader.draft.name_rows('r', context)?;
    reader.draft.finish(context)
}

impl<'t> Reader<'t> {
    /// Takes the token at hand.
    pub fn advance(&mut self) -> Result<Token<'t>> {
        let next = loop {
            self.context.tick()?;
            match self.lexer.next() {
                Token { kind: Kind::Comment, text, .. } => self.comment(&text[1..]),
                token => break token,
            }
        };
        (self.last_line, self.last_kind) = (self.token.line, self.token.kind);
        Ok(std::mem::replace(&mut self.token, std::mem::replace(&mut self.ahead, next)))
    }

    /// The tokens from the one at hand on, without taking them.
    pub fn tokens(&self) -> impl Iterator<Item = Token<'t>> {
        let mut lexer = self.lexer.clone();
        let rest = std::iter::repeat_with(move || lexer.next()).filter(|token| token.kind != Kind::Comment);
        [self.token, self.ahead].into_iter().chain(rest).take_while(|token| token.kind != Kind::End)
    }

    fn comment(&mut self, comment: &'t str) {
        match comment.split_once(':') {
            Some((key, name)) if key.trim_ascii().eq_ignore_ascii_case("problem name") => {
                self.draft.name = name.trim_ascii();
            }
            _ => self.draft.notes.record(comment),
        }
    }

    /// An error at the token at hand.
    pub fn expected(&self, what: &str) -> Error {
        let token = self.token;
        let error = Error::expected(token.line, what, token.text);
        match token.kind {
            Kind::End => Error::ended(self.last_line, what),
            Kind::Quadratic => Error::unsupported(token.line, "quadratic terms"),
            Kind::Arrow => error.noting("an indicator constraint is `name: variable = 1 -> constraint`"),
            Kind::Name if token.indent.is_none() && self.spelled_keyword().is_some() => {
                error.noting("a keyword counts only at the start of a line")
            }
            _ => error,
        }
    }

    /// Passes over the lines above the objective, unless they look like a part of the model.
    fn skip_title(&mut self) -> Result<()> {
        // "Maximum load" is a title if a line that holds only a sense follows it.
        let is_title = |reader: &Reader| match reader.keyword() {
            Some(Section::Objective(_)) => reader.ahead.indent.is_none() && reader.bare_sense_follows(),
            Some(Section::Rows | Section::LazyRows) => reader.bare_sense_follows(),
            _ => reader.token.kind != Kind::End,
        };
        while is_title(self) {
            let (line, text) = (self.token.line, self.lexer.line_from(self.token));
            if self.ahead.kind == Kind::Colon && matches!(self.spelled_keyword(), Some((Section::Objective(_), _))) {
                let error = Error::expected(line, "no colon after Minimize or Maximize", text);
                return Err(error.noting("in lp_solve's format, which has one, every statement ends in a semicolon"));
            }
            if text.contains(['<', '>', '+']) {
                return Err(Error::expected(line, "Minimize or Maximize", text));
            }
            self.context.skip_title(line, text);
            while self.token.line == line && self.token.kind != Kind::End {
                self.advance()?;
            }
        }
        if self.token.kind == Kind::End { Err(self.expected("Minimize or Maximize")) } else { Ok(()) }
    }

    fn bare_sense_follows(&self) -> bool {
        let mut lines = self.lexer.text[self.token.offset..].lines().map(str::trim_ascii);
        let is_prose = lines.next().is_some_and(|line| !line.contains([':', '+']));
        let next = lines.find(|line| !line.is_empty() && !line.starts_with('\\')).unwrap_or_default();
        is_prose && matches!(Section::at_start_of(next), Some((Section::Objective(_), length)) if length == next.len())
    }

    pub fn spelled_keyword(&self) -> Option<(Section, usize)> {
        Section::at_start_of(&self.lexer.text[self.token.offset..])
    }

    /// The section that the token at hand opens. A keyword counts only at the start of a line, and even there not
    /// where it can only be a name.
    pub fn keyword(&self) -> Option<Section> {
        let indent = self.token.indent.filter(|_| self.token.kind == Kind::Name)?;
        let (section, length) = self.spelled_keyword()?;
        if length > self.token.text.len() {
            return Some(section);
        }
        let is_variable = self.draft.find(self.token.text).is_some();
        let in_bounds = matches!(self.section, Some((Section::Bounds, _)));
        let is_name = match self.ahead.kind {
            _ if self.ahead.indent.is_some() => false,
            Kind::Colon | Kind::Compare(_) => true,
            Kind::Plus | Kind::Minus => match (self.section, section) {
                (None, _) | (Some((Section::Objective(_), _)), Section::Rows) => false,
                (_, Section::Bounds) => is_variable,
                _ => true,
            },
            Kind::Name => in_bounds && is_among(self.ahead.text, &["free"]),
            _ => false,
        };
        let is_within_section = self.section.is_some_and(|(_, opening)| indent > opening);
        (!(is_name || is_variable && is_within_section)).then_some(section)
    }

    pub fn at_section_end(&self) -> bool {
        self.token.kind == Kind::End || self.keyword().is_some()
    }

    fn open_section(&mut self) -> Result<Section> {
        // Without End, a file that lost its last sections would read as a different model.
        let section = self.keyword().ok_or_else(|| self.expected("End").noting("is the file cut off?"))?;
        let Token { text, line, offset, indent, .. } = self.token;
        if self.draft.find(text).is_some() {
            self.context.warn(Topic::KeywordName, line, || {
                format!("{} starts a line, so it is read as a keyword and not as the variable", excerpt(text))
            });
        }
        let end = offset + self.spelled_keyword().map_or(text.len(), |(_, length)| length);
        while self.token.offset < end {
            self.advance()?;
        }
        if self.token.kind == Kind::Colon && self.token.indent.is_none() {
            self.advance()?;
        }
        self.section = Some((section, indent.unwrap_or_default()));
        Ok(section)
    }

    /// Passes over the 2 of `Lazy Constraints 2`, which is advice on when to add the rows.
    fn skip_level(&mut self) -> Result<()> {
        let on_this_line = self.tokens().take(3).take_while(|token| token.indent.is_none());
        let kinds: Vec<_> = on_this_line.map(|token| token.kind).collect();
        if matches!(kinds[..], [Kind::Number] | [Kind::Minus, Kind::Number]) {
            self.value("a level")?;
        }
        Ok(())
    }

    fn repeat(&mut self, entry: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        while !self.at_section_end() {
            entry(self)?;
        }
        Ok(())
    }

    /// Takes a variable's name. The format lets names hold punctuation, which hides some slips; those are caught here.
    pub fn variable(&mut self) -> Result<usize> {
        if self.token.kind != Kind::Name {
            return Err(self.expected("a variable's name"));
        }
        let Token { text: name, line, .. } = self.advance()?;
        if let Some(known) = self.draft.find(name) {
            return Ok(known);
        }
        if name.ends_with([',', ';']) {
            return Err(Error::expected(line, "a name without a comma or semicolon after it", name));
        }
        if name.starts_with('(') && !name.contains(')') {
            return Err(Error::expected(line, "a variable's name", name).noting("brackets cannot group terms"));
        }
        if name.contains("\u{1b}[") {
            let message =
                || format!("the name {} holds a terminal's colour code, which is a part of it", excerpt(name));
            self.context.warn(Topic::ColourCode, line, message);
        }
        if name.rsplit_once('/').is_some_and(|(_, divisor)| divisor.parse::<u64>().is_ok()) {
            self.context
                .warn(Topic::SlashName, line, || format!("{} is read as a name, not a division", excerpt(name)));
        }
        Ok(self.draft.variable(name))
    }
}

/// What the Bounds and Binary sections have said of a variable.
#[derive(Clone, Default)]
pub(super) struct Domain {
    /// The least non-zero value, as Xpress gives it in the Semi-Continuous section.
    pub threshold: Option<Number>,
    pub binary: bool,
    pub has_lower: bool,
    /// The line of the latest upper bound.
    pub upper_line: usize,
}
