//! The images in nodes. A file is read only below the folder that the user allows, and nothing is ever fetched.

use std::io::Read;
use std::path::{Path, PathBuf};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use imagesize::ImageType;
use orthopipe_schemas::{Image, ImageFormat, Size, from_px};

use super::IS_ELK_ONLY;
use super::css;
use super::draft::Draft;
use super::error::{Offset, Parsed};
use super::graphml::xml;
use super::limits::{MAX_IMAGE_BYTES, MAX_LENGTH};
use crate::text::FONT_SIZE;

/// Why an image is left out, as a warning.
type Refusal = &'static str;

const NOT_ALLOWED: Refusal = "images are left out; `--image-folder FOLDER` allows reading those below a folder";
const NOT_BELOW: Refusal = "images that are no files below the folder of `--image-folder` are left out";
const REMOTE: Refusal = "images are never fetched; save these to a folder and name it with `--image-folder`";
const UNKNOWN: Refusal = "images that are not PNG, JPEG, GIF, WebP or SVG, or are damaged, are left out";
const TOO_LARGE: Refusal = "images beyond the limit of 16 MiB are left out";

impl Draft {
    /// The name of the image at `source`, a path or a `data:` URL, if it can be had. `asked` is its size in pixels.
    pub(super) fn image(&mut self, source: &str, asked: [Option<f64>; 2], at: Offset) -> Parsed<Option<String>> {
        if IS_ELK_ONLY {
            self.warn("images are left out, since this build lacks the feature `formats`", "");
            return Ok(None);
        }
        let key = (source.to_owned(), asked.map(|length| length.map(f64::to_bits)));
        if let Some(known) = self.image_names.get(&key) {
            return Ok(known.clone());
        }
        let name = match self.image_bytes(source) {
            Ok(bytes) => self.embed_image(&bytes, source, asked, at)?,
            Err(refusal) => {
                self.warn(refusal, source);
                None
            }
        };
        self.image_names.insert(key, name.clone());
        Ok(name)
    }

    /// The name of the image whose file is `bytes`, if it is one. The name tells nothing of the user's folders.
    pub(super) fn embed_image(
        &mut self,
        bytes: &[u8],
        source: &str,
        asked: [Option<f64>; 2],
        at: Offset,
    ) -> Parsed<Option<String>> {
        let Some((format, [width, height])) = raster(bytes).or_else(|| svg(bytes)).filter(|(_, size)| is_usable(size))
        else {
            self.warn(UNKNOWN, source);
            return Ok(None);
        };
        let scales =
            [(asked[0], width), (asked[1], height)].map(|(asked, own)| Some(asked.filter(|&a| a > 0.0)? / own));
        let scale = scales.into_iter().flatten().reduce(f64::min).unwrap_or(1.0).min(MAX_LENGTH / width.max(height));
        self.spend(bytes.len(), at)?;
        let name = format!("image{}", self.styling.images.len() + 1);
        let size = Size::new(from_px(width * scale), from_px(height * scale));
        self.styling.images.insert(name.clone(), Image::new(format, STANDARD.encode(bytes), size));
        Ok(Some(name))
    }

    fn image_bytes(&self, source: &str) -> Result<Vec<u8>, Refusal> {
        if let Some(url) = source.strip_prefix("data:") {
            return url.split_once(";base64,").and_then(|(_, data)| from_base64(data)).ok_or(UNKNOWN);
        }
        if source.contains("://") || source.starts_with("//") || source.starts_with("\\\\") {
            return Err(REMOTE);
        }
        let path = self.allowed_path(source)?;
        let mut bytes = Vec::new();
        let read =
            std::fs::File::open(path).and_then(|file| file.take(MAX_IMAGE_BYTES as u64 + 1).read_to_end(&mut bytes));
        if read.map_err(|_| NOT_BELOW)? > MAX_IMAGE_BYTES { Err(TOO_LARGE) } else { Ok(bytes) }
    }

    /// `source` counts from the input's folder, else from the allowed one, else from the working folder.
    fn allowed_path(&self, source: &str) -> Result<PathBuf, Refusal> {
        let folder = self.options.image_folder.as_ref().ok_or(NOT_ALLOWED)?.canonicalize().map_err(|_| NOT_BELOW)?;
        let starts = Path::new(&self.file).parent().into_iter().chain([&*folder, Path::new("")]);
        let within = || self.image_folders.iter().map(PathBuf::as_path).chain([Path::new("")]);
        let paths = starts.flat_map(|start| within().map(move |inner| start.join(inner).join(source)));
        let mut found = paths.filter_map(|path| path.canonicalize().ok());
        found.find(|path| path.starts_with(&folder) && path.is_file()).ok_or(NOT_BELOW)
    }
}

pub(super) fn from_base64(text: &str) -> Option<Vec<u8>> {
    STANDARD.decode(text.split_whitespace().collect::<String>()).ok()
}

fn is_usable(size: &[f64; 2]) -> bool {
    size.iter().all(|length| (1.0..=MAX_LENGTH).contains(length))
}

fn raster(bytes: &[u8]) -> Option<(ImageFormat, [f64; 2])> {
    let format = match imagesize::image_type(bytes).ok()? {
        ImageType::Png => ImageFormat::Png,
        ImageType::Jpeg => ImageFormat::Jpeg,
        ImageType::Gif => ImageFormat::Gif,
        ImageType::Webp => ImageFormat::Webp,
        _ => return None,
    };
    imagesize::blob_size(bytes).ok().map(|size| (format, [size.width as f64, size.height as f64]))
}

fn svg(bytes: &[u8]) -> Option<(ImageFormat, [f64; 2])> {
    let document = xml::parse(std::str::from_utf8(bytes).ok()?).ok()?;
    let root = Some(document.root_element()).filter(|root| root.tag_name().name() == "svg")?;
    let [width, height] = ["width", "height"]
        .map(|name| css::pixels(root.attribute(name).filter(|text| !text.ends_with('%'))?, FONT_SIZE));
    let view = root.attribute("viewBox").and_then(|text| text.parse::<svgtypes::ViewBox>().ok());
    let size = width.zip(height).map(<[f64; 2]>::from).or(view.map(|view| [view.w, view.h]))?;
    Some((ImageFormat::Svg, size))
}
