//go:build js

package main

import (
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"saltus/internal/scene"
)

// labels has the browser set type, which spares the download of a font engine.
type labels struct {
	page  js.Value
	known map[labelKey]label
}

type labelKey struct {
	spans        string
	size, ratio  float64
	color, paper scene.Color
}

type label struct {
	image *ebiten.Image
	// origin is the start of the baseline within the image, and advance the width of the text.
	origin  scene.Point
	advance float64
}

const mostLabels = 600

func (l *labels) set(shape scene.Shape, paper scene.Color, ratio float64) label {
	var styled []byte
	for _, span := range shape.Text {
		styled = append(append(styled, byte(span.Style)), span.Text...)
	}
	key := labelKey{string(styled), shape.Size, ratio, shape.Color, paper}
	if known, ok := l.known[key]; ok {
		return known
	}
	if len(l.known) >= mostLabels {
		// Ebiten frees each image once no layer holds it.
		clear(l.known)
	}
	spans := make([]any, len(shape.Text))
	for i, span := range shape.Text {
		spans[i] = map[string]any{"text": span.Text, "style": int(span.Style)}
	}
	set := l.page.Call("rasterize", spans, shape.Size, ratio, scene.Hex(shape.Color), scene.Hex(paper))
	bitmap := set.Get("image")
	pixels := make([]byte, bitmap.Get("data").Length())
	js.CopyBytesToGo(pixels, bitmap.Get("data"))
	for i := 0; i < len(pixels); i += 4 {
		*(*[4]byte)(pixels[i:]) = premultiplied(pixels[i], pixels[i+1], pixels[i+2], pixels[i+3])
	}
	image := ebiten.NewImage(bitmap.Get("width").Int(), bitmap.Get("height").Int())
	image.WritePixels(pixels)
	l.known[key] = label{image, scene.Point{X: set.Get("x").Float(), Y: set.Get("y").Float()}, set.Get("advance").Float()}
	return l.known[key]
}
