package pdf

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"slices"
	"strings"

	"golang.org/x/image/font/sfnt"

	"saltus/internal/scene"
)

//go:embed fonts/*.ttf
var fontFiles embed.FS

// These are as in a scene's SVG. All but the halo's width are shares of the label's size.
const (
	scriptSize      = 0.72
	subscriptDrop   = 0.2
	superscriptRise = 0.4
	haloWidth       = 3
)

// The ways in which a PDF renders text.
const (
	filled   = 0
	outlined = 1
)

// family starts the name of every face. In the file fpdf puts "utf8" before it.
const family = "substixtwo-"

// tagged gives the fonts of a document the tag of a subset, which fpdf leaves out. Without it a program that
// joins figures may take the subset of one for that of another. The names keep their length, and so all offsets hold.
func tagged(document []byte) []byte {
	const tagLength, letters = 6, 26
	hash := sha256.Sum256(document)
	tag := hash[:tagLength]
	for i := range tag {
		tag[i] = 'A' + tag[i]%letters
	}
	return bytes.ReplaceAll(document, []byte("/utf8"+family), []byte("/"+string(tag)+"+STIXTwo-"))
}

// face is one file of STIX Two, which has one script.
type face struct {
	name string
	file []byte
	font *sfnt.Font
}

// fonts has the faces in the order in which they are tried.
type fonts struct {
	roman, italic []*face
	lacking       []rune
}

func loadFonts() (*fonts, error) {
	f := &fonts{}
	for _, name := range strings.Fields("latin-italic greek-italic latin-ext-italic cyrillic-italic " +
		"latin-normal greek-normal latin-ext-normal cyrillic-normal symbols") {
		file, err := fontFiles.ReadFile("fonts/" + name + ".ttf")
		if err != nil {
			return nil, err
		}
		font, err := sfnt.Parse(file)
		if err != nil {
			return nil, err
		}
		own := &face{family + name, file, font}
		if f.italic = append(f.italic, own); !strings.HasSuffix(name, "italic") {
			f.roman = append(f.roman, own)
		}
	}
	return f, nil
}

// choose returns the face for a character, and what is set for it.
func (f *fonts) choose(r rune, style scene.Style) (*face, rune) {
	faces := f.roman
	if style == scene.Italic {
		faces = f.italic
	}
	r = max(r, ' ')
	for _, candidate := range faces {
		glyph, err := candidate.font.GlyphIndex(nil, r)
		if err == nil && glyph != 0 {
			return candidate, r
		}
	}
	if !slices.Contains(f.lacking, r) {
		f.lacking = append(f.lacking, r)
	}
	return faces[0], '?'
}

// piece is a stretch of a label in one face. Its lengths are in points.
type piece struct {
	face              *face
	text              string
	size, drop, width float64
}

func (w *writer) piecesOf(s scene.Shape) (pieces []piece, width float64) {
	for _, span := range s.Text {
		next := piece{size: s.Size * point}
		next.drop = [...]float64{scene.Subscript: subscriptDrop, scene.Superscript: -superscriptRise}[span.Style] * next.size
		if span.Style >= scene.Subscript {
			next.size *= scriptSize
		}
		first := len(pieces)
		for _, r := range span.Text {
			next.face, r = w.fonts.choose(r, span.Style)
			if len(pieces) == first || pieces[len(pieces)-1].face != next.face {
				pieces = append(pieces, next)
			}
			pieces[len(pieces)-1].text += string(r)
		}
	}
	for i, p := range pieces {
		// Only the faces that are used get embedded. Adding one again does nothing.
		w.AddUTF8FontFromBytes(p.face.name, "", p.face.file)
		w.SetFont(p.face.name, "", p.size)
		pieces[i].width = w.GetStringWidth(p.text)
		width += pieces[i].width
	}
	return pieces, width
}

func (w *writer) label(s scene.Shape) {
	pieces, width := w.piecesOf(s)
	set := func(mode int) {
		at := s.Points[0].Times(point).Shift(-width*float64(s.Anchor)/2, 0)
		w.SetTextRenderingMode(mode)
		for _, p := range pieces {
			w.SetFont(p.face.name, "", p.size)
			w.Text(at.X, at.Y+p.drop, p.text)
			at.X += p.width
		}
	}
	halo := w.paper
	if s.Halo.A > 0 {
		halo = s.Halo
	}
	w.strokeWith(halo, haloWidth, 0)
	// The halo stands for no text, or else a search or a copy would find every label twice.
	w.RawWriteStr("/Span <</ActualText ()>> BDC")
	set(outlined)
	w.RawWriteStr("EMC")
	w.fillWith(s.Color)
	w.SetTextColor(int(s.Color.R), int(s.Color.G), int(s.Color.B))
	set(filled)
}

// basic replaces the characters beyond Unicode's basic plane, which fpdf cannot write.
func basic(text string) string {
	return strings.Map(func(r rune) rune {
		if r > 0xffff {
			return '?'
		}
		return r
	}, text)
}
