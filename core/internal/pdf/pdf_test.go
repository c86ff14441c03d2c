package pdf_test

import (
	"bytes"
	"compress/zlib"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"saltus/core/internal/pdf"
	"saltus/internal/scene"
)

var ink = scene.Color{A: 255}

func label(text scene.Text) scene.Shape {
	return scene.Shape{Kind: scene.Label, Color: ink, Size: 16, Points: []scene.Point{{X: 40, Y: 80}}, Text: text}
}

func document(t *testing.T, shapes ...scene.Shape) (file []byte, lacking string) {
	t.Helper()
	file, lacking, err := pdf.Of(&scene.Scene{Width: 400, Height: 200, Paper: scene.Color{R: 255, G: 255, B: 255, A: 255}, Shapes: shapes}, "A title 🐟")
	if err != nil {
		t.Fatal(err)
	}
	return file, lacking
}

// content returns the operators of the page, which come first in the file.
func content(t *testing.T, file []byte) string {
	t.Helper()
	_, stream, _ := bytes.Cut(file, []byte("stream\n"))
	r, err := zlib.NewReader(bytes.NewReader(stream))
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestALineKeepsItsPlaceDashesAndOpacity(t *testing.T) {
	file, _ := document(t, scene.Shape{Kind: scene.Line, Color: scene.Color{A: 51}, Size: 2, Dash: 4, Points: []scene.Point{{X: 40, Y: 40}, {X: 400, Y: 200}}})
	// A pixel is 3/4 of a point, and a PDF measures upwards.
	all := string(file) + content(t, file)
	for _, want := range []string{"/MediaBox [0 0 300.00 150.00]", "/Count 1", "30.00 120.00 m", "300.00 0.00 l", "1.50 w", "[3.00] 0.00 d", "/CA 0.200"} {
		if !strings.Contains(all, want) {
			t.Errorf("%q is lacking", want)
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const ours = "αβγδεθλμπρστφωϑϕϵΔΩ−×·≈≤≥±∞→′“”…Šřżжé"
	file, lacking := document(t, label(scene.Text{{Text: ours}, {Text: ours, Style: scene.Italic}}), label(scene.Plain(`) Tj \`)), label(scene.Plain("兔🐟兔")))
	if lacking != "兔🐟" {
		t.Errorf("the fonts lack %q", lacking)
	}
	// Characters take two bytes each.
	for _, want := range []string{"(\x03\xb1\x03\xb2", "(\x00\\)\x00 \x00T\x00j\x00 \x00\\\\) Tj", "(\x00?\x00?\x00?) Tj"} {
		if !strings.Contains(content(t, file), want) {
			t.Errorf("%q is lacking", want)
		}
	}
	fonts := regexp.MustCompile(`/FontName /[A-Z]{6}\+STIXTwo-`).FindAll(file, -1)
	if len(fonts) == 0 || len(fonts) != bytes.Count(file, []byte("/FontFile2")) {
		t.Errorf("%d fonts are tagged as subsets", len(fonts))
	}
}

func TestTheFileIsWholeAndAlwaysTheSame(t *testing.T) {
	shapes := []scene.Shape{label(scene.Scripted("λ₁ = 10⁻³", scene.Italic))}
	for i := range uint8(6) {
		image := scene.Image{Width: 2, Pixels: []byte{0, 1, 1, 0}, Palette: []scene.Color{{R: i, A: 100}, ink}}
		shapes = append(shapes, scene.Shape{Kind: scene.Raster, Points: []scene.Point{{}, {X: 8, Y: 8}}, Image: image})
	}
	file, _ := document(t, shapes...)
	for range 4 {
		if again, _ := document(t, shapes...); !bytes.Equal(again, file) {
			t.Fatal("the bytes differ")
		}
	}
	if masks := bytes.Count(file, []byte("/SMask")); masks != 6 {
		t.Errorf("%d rasters are translucent", masks)
	}
	entries := regexp.MustCompile(`(\d{10}) 00000 n`).FindAllSubmatch(file, -1)
	if len(entries) == 0 {
		t.Fatal("there is no table of objects")
	}
	for i, entry := range entries {
		offset, _ := strconv.Atoi(string(entry[1]))
		if !bytes.HasPrefix(file[offset:], fmt.Appendf(nil, "%d 0 obj", i+1)) {
			t.Errorf("object %d is not at %d", i+1, offset)
		}
	}
}
