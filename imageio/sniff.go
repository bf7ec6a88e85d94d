package imageio

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/rcimg/rcimg/imageio/internal/codec"
	"github.com/rcimg/rcimg/imageio/internal/png"
	"github.com/rcimg/rcimg/imageio/internal/pnm"
)

// A head is the first bytes of a file.
type head []byte

// has reports whether one of the texts stands at an offset.
func (h head) has(at int, texts ...string) bool {
	return at <= len(h) && slices.ContainsFunc(texts, func(t string) bool { return bytes.HasPrefix(h[at:], []byte(t)) })
}

// format tells the format, or says what else the file is.
func (h head) format() (Format, error) {
	text := head(pnm.Unmarked(h[:min(len(h), 8)]))
	netpbm := text.has(2, " ", "\t", "\n", "\r", "#")
	switch {
	case h.has(0, png.Signature):
		return PNG, nil
	case h.has(0, "\xff\xd8\xff"):
		return JPEG, nil
	case h.has(0, "GIF87a", "GIF89a"):
		return GIF, nil
	case h.has(0, "RIFF") && h.has(8, "WEBP"):
		return WebP, nil
	case h.has(0, "BM") && h.has(15, "\x00\x00\x00"):
		return BMP, nil
	case h.has(0, "II*\x00") && h.has(8, "CR\x02"), h.has(0, "IIRO", "IIRS", "IIU\x00", "FUJIFILMCCD"), h.has(4, "ftypcrx "):
		return "", codec.CameraRaw()
	case h.has(0, "II*\x00", "MM\x00*", "II+\x00", "MM\x00+"):
		return TIFF, nil
	case netpbm && (text.has(0, "P1", "P2", "P3") || h.has(0, "P4", "P5", "P6")):
		return PPM, nil
	case netpbm && h.has(0, "P7"):
		return PAM, nil
	case netpbm && text.has(0, "P4", "P5", "P6", "P7"):
		return "", errors.New("damaged Netpbm file: its binary pixels were saved as text, as by PowerShell's >; write it straight to a file")
	}
	return "", h.refusal()
}

func (h head) refusal() error {
	refuse := func(variant, command string) error { return codec.Unsupported{Variant: variant, Command: command} }
	text := strings.ToLower(strings.TrimLeft(string(h[:min(len(h), 4096)]), "\ufeff \t\r\n"))
	brands := ""
	if h.has(4, "ftyp") {
		brands = string(h[8:min(len(h), 40)])
	}
	switch {
	case len(h) == 0:
		return errors.New("the file is empty")
	case strings.Contains(brands, "avif"), strings.Contains(brands, "avis"):
		return refuse("AVIF", "avifdec IN OUT.png")
	case strings.Contains(brands, "hei"), strings.Contains(brands, "hev"), strings.Contains(brands, "mif1"):
		return refuse("HEIC (HEIF)", "heif-convert IN OUT.png")
	case brands != "":
		return refuse("video", "ffmpeg -i IN -frames:v 1 OUT.png")
	case h.has(0, "\xff\x0a"), h.has(4, "JXL \r\n"):
		return refuse("JPEG XL", "djxl IN OUT.png")
	case h.has(0, "\xff\x4f\xff\x51"), h.has(4, "jP  \r\n"):
		return refuse("JPEG 2000", "")
	case strings.HasPrefix(text, "%pdf-"):
		return refuse("PDF", "pdftoppm -png IN OUT")
	case strings.HasPrefix(text, "<!doctype html"), strings.HasPrefix(text, "<html"):
		return errors.New("this is a web page, not a picture: download the picture itself")
	case strings.HasPrefix(text, "<") && (strings.Contains(text, "<svg") || strings.Contains(text, "<!doctype svg")):
		return refuse("SVG", "rsvg-convert IN -o OUT.png")
	case h.has(0, "8BPS"):
		return refuse("Photoshop's PSD", "magick IN[0] OUT.png")
	case h.has(0, "\x00\x00\x01\x00"):
		return refuse("ICO", "")
	case h.has(0, "qoif"):
		return refuse("QOI", "")
	case h.has(0, "\x76\x2f\x31\x01", "#?RADIANCE", "PF\n", "Pf\n"):
		return refuse("a floating-point picture (OpenEXR, Radiance or PFM)", "")
	case h.has(0, "\x89PNG"):
		return errors.New("damaged PNG file: its signature is cut short, or was changed by a transfer as text; get a whole copy")
	case h.has(0, "version https://git-lfs"):
		return errors.New("this is a Git LFS pointer, not a picture: run `git lfs pull`")
	}
	return errors.New("not a picture in a known format: convert it to PNG, JPEG, GIF, BMP, TIFF, WebP, PPM or PAM")
}
