// Package pdf writes a scene as a PDF of one page. Only programs for the desktop link it.
package pdf

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"time"

	"codeberg.org/go-pdf/fpdf"

	"saltus/internal/scene"
)

// point is the number of typographic points in a CSS pixel.
const point = 0.75

type writer struct {
	*fpdf.Fpdf
	paper scene.Color
	fonts *fonts
	// rasterWidths are those of the images so far.
	rasterWidths map[int]bool
}

// Of returns the document, and the characters that its fonts lack. Those are set as question marks.
// The same scene gives the same bytes.
func Of(s *scene.Scene, title string) (file []byte, lacking string, err error) {
	w := writer{
		Fpdf:  fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.Width * point, Ht: s.Height * point}}),
		paper: s.Paper, rasterWidths: map[int]bool{},
	}
	if w.fonts, err = loadFonts(); err != nil {
		return nil, "", fmt.Errorf("reading the fonts: %w", err)
	}
	epoch := time.Unix(0, 0).UTC()
	w.SetCreationDate(epoch)
	w.SetModificationDate(epoch)
	w.SetCatalogSort(true)
	w.SetCreator("Saltus", false)
	w.SetTitle(basic(title), true)
	w.SetAutoPageBreak(false, 0)
	w.AddPage()
	w.SetLineJoinStyle("round")
	w.fillWith(s.Paper)
	w.Rect(0, 0, s.Width*point, s.Height*point, "F")
	for _, shape := range s.Shapes {
		w.shape(shape)
	}
	var document bytes.Buffer
	if err := w.Output(&document); err != nil {
		return nil, "", fmt.Errorf("writing a PDF: %w", err)
	}
	return tagged(document.Bytes()), string(w.fonts.lacking), nil
}

func (w *writer) shape(s scene.Shape) {
	if len(s.Points) == 0 {
		return
	}
	switch s.Kind {
	case scene.Line:
		w.strokeWith(s.Color, s.Size, s.Dash)
		w.path(s.Points, "D")
	case scene.Polygon, scene.Band:
		w.fillWith(s.Color)
		w.path(s.Points, "F")
	case scene.Dots:
		w.fillWith(s.Color)
		for _, p := range s.Points {
			w.Circle(p.X*point, p.Y*point, s.Size*point, "F")
		}
	case scene.Rings:
		for _, p := range s.Points {
			w.fillWith(w.paper)
			w.Circle(p.X*point, p.Y*point, s.Size*point, "F")
			w.strokeWith(s.Color, scene.RingWidth, 0)
			w.Circle(p.X*point, p.Y*point, s.Size*point, "D")
		}
	case scene.Label:
		w.label(s)
	case scene.Raster:
		w.raster(s)
	}
}

func (w *writer) fillWith(c scene.Color) {
	w.SetFillColor(int(c.R), int(c.G), int(c.B))
	w.opacityOf(c)
}

func (w *writer) strokeWith(c scene.Color, width, dash float64) {
	var dashes []float64
	if dash > 0 {
		dashes = []float64{dash * point}
	}
	w.SetDrawColor(int(c.R), int(c.G), int(c.B))
	w.SetLineWidth(width * point)
	w.SetDashPattern(dashes, 0)
	w.opacityOf(c)
}

func (w *writer) opacityOf(c scene.Color) {
	present, _ := w.GetAlpha()
	if wanted := float64(c.A) / math.MaxUint8; wanted != present {
		w.SetAlpha(wanted, "Normal")
	}
}

func (w *writer) path(points []scene.Point, style string) {
	w.MoveTo(points[0].X*point, points[0].Y*point)
	for _, p := range points[1:] {
		w.LineTo(p.X*point, p.Y*point)
	}
	w.DrawPath(style)
}

func (w *writer) raster(s scene.Shape) {
	m := s.Image
	if m.Height() == 0 {
		return
	}
	// fpdf writes images of the same width in a random order, so clear columns give each a width of its own.
	width := m.Width
	for w.rasterWidths[width] {
		width++
	}
	w.rasterWidths[width] = true
	// From a palette fpdf would take no partial opacity.
	picture := image.NewNRGBA(image.Rect(0, 0, width, m.Height()))
	for i, index := range m.Pixels {
		picture.SetNRGBA(i%m.Width, i/m.Width, m.Palette[index])
	}
	var file bytes.Buffer
	w.SetError((&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, picture))
	name, options := fmt.Sprint("raster ", width), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	w.RegisterImageOptionsReader(name, options, &file)
	corner, size := s.Points[0].Times(point), s.Points[1].Sub(s.Points[0]).Times(point)
	w.opacityOf(scene.Color{A: math.MaxUint8})
	w.ImageOptions(name, corner.X, corner.Y, size.X*float64(width)/float64(m.Width), size.Y, false, options, 0, "")
}
