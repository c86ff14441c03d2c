package scene

import (
	"encoding/xml"
	"reflect"
	"slices"
	"testing"
)

const hostile = "</text><script>&\x00"

var sample = &Scene{Width: 40, Height: 30, Paper: Color{R: 1, G: 2, B: 3, A: 255}, Shapes: []Shape{
	{Kind: Line, Color: Color{R: 9, A: 128}, Size: 1.5, Dash: 4, Points: []Point{{1, 2}, {3.25, -4}}},
	{Kind: Label, Size: 12, Anchor: End, Points: []Point{{5, 6}}, Text: Text{{hostile, Italic}}},
	{Kind: Raster, Points: []Point{{0, 0}, {2, 1}}, Image: Image{2, []byte{0, 1}, []Color{{}, {A: 255}}}},
}}

func TestDecodeUndoesEncode(t *testing.T) {
	data := sample.Encode()
	var d Decoder
	// Nothing may be left of an earlier scene.
	earlier := &Scene{Shapes: slices.Repeat([]Shape{{Kind: Label, Halo: Color{A: 9}, Points: []Point{{7, 7}}, Text: Plain("old")}}, 5)}
	if _, err := d.Decode(earlier.Encode()); err != nil {
		t.Fatal(err)
	}
	if got, err := d.Decode(data); err != nil || !reflect.DeepEqual(got, sample) {
		t.Errorf("got %+v, %v", got, err)
	}
	for size := range data {
		if _, err := d.Decode(data[:size]); err == nil {
			t.Errorf("the first %d of %d bytes were accepted", size, len(data))
		}
	}
}

func TestSVGKeepsTextAsText(t *testing.T) {
	svg, err := sample.SVG(hostile)
	if err != nil {
		t.Fatal(err)
	}
	var got struct {
		Title string `xml:"title"`
		Label string `xml:"text>tspan"`
	}
	if err := xml.Unmarshal(svg, &got); err != nil {
		t.Fatal(err)
	}
	if want := "</text><script>& "; got.Title != want || got.Label != want {
		t.Errorf("got %+v, want %q twice", got, want)
	}
}

func TestScriptedSetsRaisedAndLoweredSigns(t *testing.T) {
	want := Text{{Text: "y", Style: Italic}, {Text: "1−0", Style: Subscript}, {Text: "2+", Style: Superscript}, {Text: " λ", Style: Italic}}
	if got := Scripted("y₁₋₀²⁺ λ", Italic); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
