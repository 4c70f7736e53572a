//! Stage files: a header, then the source and its form as a payload.

use etape_ast::{Program, Typed};
use etape_payload as payload;
use etape_surface::Surface;
use serde::{Deserialize, Serialize};

use crate::pipeline::{Form, verify};
use crate::{Compilation, Diagnostic, Failure, Phase, Source, Stage};

/// The first byte is not text, and a transfer that changes line ends breaks the last two.
const MAGIC: &[u8; 8] = b"\x89ETAPE\r\n";
/// A file has the first version that can hold it, so that as many releases as possible open it.
const FIRST_VERSION: u16 = 1;
const VERSION_WITH_SURFACE: u16 = 2;
const VERSION: u16 = VERSION_WITH_SURFACE;
const HEADER_SIZE: usize = 28;
pub(crate) const LARGEST_FILE: usize = HEADER_SIZE + payload::LARGEST;

/// Little-endian after the magic, then a checksum of the header itself. No version changes this.
struct Header {
    stage: u16,
    version: u16,
    payload_size: u64,
    payload_checksum: u32,
}

impl Compilation {
    /// The stage file. The same input gives the same bytes.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Failure> {
        let payload = match &self.form {
            Form::Text(_) => {
                return Err(Failure::file("no stage has run, so there is nothing to save"));
            }
            Form::Tokens(tokens) => encode(&(&self.source, tokens)),
            Form::Tree(program) => self.encode_tree(program),
            Form::Typed(typed) => self.encode_tree(typed),
            Form::Bytecode(verified) => encode(&(&self.source, verified.module())),
        }?;
        let has_surface = match &self.form {
            Form::Tokens(tokens) => tokens.targets_surface(),
            form => form.surface().is_some(),
        };
        let header = Header {
            stage: self.stage().map_or(0, |stage| stage as u16),
            version: if has_surface { VERSION_WITH_SURFACE } else { FIRST_VERSION },
            payload_size: payload.len() as u64,
            payload_checksum: crc32fast::hash(&payload),
        };
        Ok([header.to_bytes(), payload].concat())
    }

    fn encode_tree(&self, tree: &impl Serialize) -> Result<Vec<u8>, Failure> {
        match self.form.surface() {
            Some(surface) => encode(&(&self.source, tree, surface)),
            None => encode(&(&self.source, tree)),
        }
    }

    /// Loads a stage file, trusting none of it. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Failure> {
        let damaged = |why: &dyn std::fmt::Display| {
            Failure::file(format!("`{name}` is damaged: {why}"))
                .hint("make it again from its source")
        };
        let (stage, version, payload) = open(name, bytes, &|why| damaged(&why))?;
        let form = |payload| -> Result<_, String> {
            Ok(match stage {
                Stage::Lex => {
                    let (source, tokens): (_, etape_parser::Tokens) = decode(payload)?;
                    (Ok(Form::Tokens(tokens.validate(&source).map_err(|fault| fault.0)?)), source)
                }
                Stage::Parse => {
                    let (source, program, surface) = decode_tree::<Program>(payload, version)?;
                    program.validate(&source).map_err(|fault| fault.0)?;
                    (Ok(Form::Tree(joined(program, surface))), source)
                }
                Stage::Check => {
                    let (source, mut typed, surface) = decode_tree::<Typed>(payload, version)?;
                    typed.validate(&source).map_err(|fault| fault.0)?;
                    typed.program = joined(typed.program, surface);
                    (Ok(Form::Typed(typed)), source)
                }
                Stage::Compile => {
                    let (source, module) = decode(payload)?;
                    (verify(module), source)
                }
            })
        };
        match form(payload).map_err(|why| damaged(&why))? {
            (Ok(form), source) => Ok(Self { source, form }),
            (Err(unverified), source) => Err(Failure::new(vec![*unverified], source)),
        }
    }
}

pub(crate) fn is_stage_file(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

/// Checks the header and the checksums, and gives the stage, the version and the payload.
fn open<'b>(
    name: &str,
    bytes: &'b [u8],
    damaged: &dyn Fn(&str) -> Failure,
) -> Result<(Stage, u16, &'b [u8]), Failure> {
    let truncated = |size: u64| {
        Failure::file(format!(
            "`{name}` is truncated: it has {} bytes, and needs {size}",
            bytes.len()
        ))
        .hint("copy it again, or make it again from its source")
    };
    let wrong_in_magic = MAGIC.iter().zip(bytes).filter(|(ours, theirs)| ours != theirs).count();
    if wrong_in_magic > MAGIC.len() / 2 || (wrong_in_magic > 0 && bytes.len() < HEADER_SIZE) {
        return Err(Failure::file(format!("`{name}` is not a stage file of etape"))
            .hint("`-o` writes one; without it, a command prints text to read"));
    }
    let (header, payload) =
        bytes.split_first_chunk().ok_or_else(|| truncated(HEADER_SIZE as u64))?;
    let header = Header::from_bytes(header).ok_or_else(|| damaged("its header has changed"))?;
    if header.version > VERSION {
        let message = format!(
            "`{name}` comes from a newer etape: its format is version {}, and this one reads up to {VERSION}",
            header.version
        );
        return Err(
            Failure::file(message).hint("upgrade etape, or make the file again from its source")
        );
    }
    if header.version == 0 {
        return Err(damaged("it names no version of the format"));
    } else if header.payload_size > payload::LARGEST as u64 {
        return Err(too_large(&format!("the stage file `{name}`")));
    } else if (payload.len() as u64) < header.payload_size {
        return Err(truncated(header.payload_size + HEADER_SIZE as u64));
    }
    if payload.len() as u64 != header.payload_size
        || crc32fast::hash(payload) != header.payload_checksum
    {
        return Err(damaged("its content does not match its checksum"));
    }
    let &stage =
        Stage::ALL.get(usize::from(header.stage)).ok_or_else(|| damaged("it names no stage"))?;
    Ok((stage, header.version, payload))
}

impl Header {
    fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = MAGIC.to_vec();
        bytes.extend(self.stage.to_le_bytes());
        bytes.extend(self.version.to_le_bytes());
        bytes.extend(self.payload_size.to_le_bytes());
        bytes.extend(self.payload_checksum.to_le_bytes());
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    fn from_bytes(bytes: &[u8; HEADER_SIZE]) -> Option<Self> {
        let header = Self {
            stage: u16::from_le_bytes(*bytes[8..].first_chunk()?),
            version: u16::from_le_bytes(*bytes[10..].first_chunk()?),
            payload_size: u64::from_le_bytes(*bytes[12..].first_chunk()?),
            payload_checksum: u32::from_le_bytes(*bytes[20..].first_chunk()?),
        };
        (header.to_bytes() == bytes).then_some(header)
    }
}

fn encode(value: &impl Serialize) -> Result<Vec<u8>, Failure> {
    payload::encode(value).ok_or_else(|| too_large("the stage file"))
}

fn decode<'b, T: Deserialize<'b>>(bytes: &'b [u8]) -> Result<T, String> {
    payload::decode(bytes).ok_or_else(|| "its content cannot be decoded".to_owned())
}

/// The source, a tree and, from the version that has one, the validated surface.
fn decode_tree<'b, T: Deserialize<'b>>(
    bytes: &'b [u8],
    version: u16,
) -> Result<(Source, T, Option<Surface>), String> {
    if version < VERSION_WITH_SURFACE {
        return decode(bytes).map(|(source, tree)| (source, tree, None));
    }
    let (source, tree, mut surface): (Source, T, Surface) = decode(bytes)?;
    surface.validate(&|span| source.holds(span))?;
    Ok((source, tree, Some(surface)))
}

fn joined(kernel: Program, surface: Option<Surface>) -> Program {
    match surface {
        Some(surface) => kernel.with_surface(surface),
        None => kernel,
    }
}

fn too_large(what: &str) -> Failure {
    let message = format!("{what} passes the limit of {} MiB", payload::LARGEST >> 20);
    Diagnostic::error(Phase::Limit, message).into()
}
