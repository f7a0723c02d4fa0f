//! Compresses the streams of a PDF: the contents of its pages, and its fonts.

/// On zlib's scale, where 1 is the fastest and 9 gives the smallest file.
const COMPRESSION_LEVEL: u8 = 4;

/// Compresses a stream for the PDF filter `FlateDecode`.
pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, COMPRESSION_LEVEL)
}
