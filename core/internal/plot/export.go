package plot

import (
	"bytes"
	"context"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// PaperSize returns the usual size of a view's figure, without its caption.
func (v View) PaperSize(spec Spec) (width, height float64) {
	const keyHeight = 20
	width, height = PaperWidth, PaperHeight
	if v.Paper != nil {
		width, height = v.Paper(spec)
	}
	return width, height + keyHeight*float64(len(spec.Compared))
}

// Print draws a view for paper, in the size of the spec. The pictures that the pointer reads stay as they are.
func (p *Plotter) Print(ctx context.Context, spec Spec) (*Picture, error) {
	spec.printed, spec.Dark, spec.Ratio = true, false, 2
	printer := *p
	printer.pictures = map[string]*Picture{}
	return printer.Draw(ctx, spec)
}

// print draws a view for paper in its usual size.
func (p *Plotter) print(ctx context.Context, spec Spec) (*Picture, error) {
	view, err := p.View(spec.View)
	if err != nil {
		return nil, err
	}
	spec.Width, spec.Height = view.PaperSize(spec)
	return p.Print(ctx, spec)
}

// Figure returns a view as SVG for a paper: on white, in a size of its own, with the given notes
// and the picture's under it.
func (p *Plotter) Figure(ctx context.Context, spec Spec, notes ...string) ([]byte, error) {
	picture, err := p.print(ctx, spec)
	if err != nil {
		return nil, err
	}
	for _, note := range picture.Notes {
		notes = append(notes, note.String())
	}
	Caption(picture.Scene, notes)
	return picture.Scene.SVG(picture.Title)
}

// CSV returns the numbers behind a view at full precision.
func (p *Plotter) CSV(ctx context.Context, spec Spec) ([]byte, error) {
	picture, err := p.print(ctx, spec)
	if err != nil {
		return nil, err
	}
	var file bytes.Buffer
	d := picture.Data()
	err = tabular.WriteCSV(&file, d.Header, d.Rows)
	return file.Bytes(), err
}

// Excerpt is some rows of the numbers behind a view, rounded for reading.
type Excerpt struct {
	Head []string   `json:"head"`
	Rows [][]string `json:"rows"`
	// Total counts all the rows.
	Total int `json:"total"`
	// Note says what a row is.
	Note string `json:"note"`
}

// Excerpt returns at most count rows of the view as it was last drawn, from first on, counted from 0.
func (p *Plotter) Excerpt(view string, first, count int) (*Excerpt, error) {
	const digits = 6
	picture := p.pictures[view]
	if picture == nil {
		return nil, Refuse("the view %q has not been drawn", view)
	}
	d := picture.Data()
	e := &Excerpt{Head: d.Header, Rows: [][]string{}, Note: d.Note}
	for row := range d.Rows {
		if e.Total >= first && len(e.Rows) < count {
			e.Rows = append(e.Rows, row.Cells(digits, func(text string) string { return text }))
		}
		e.Total++
	}
	return e, nil
}

// Caption lengthens a scene by the sentences that the page would set under it.
func Caption(s *scene.Scene, notes []string) {
	const margin, leading = 14, 18
	// A reader without the figure's fonts may see it in one as wide as DejaVu Serif.
	const widestFont = 1.15
	set := func(line string) {
		s.Height += leading
		s.Shapes = append(s.Shapes, scene.Shape{
			Kind: scene.Label, Color: sheet.Light.Ink, Size: sheet.NoteSize,
			Points: []scene.Point{{X: margin, Y: s.Height - 5}}, Text: scene.Plain(line),
		})
	}
	for _, note := range notes {
		line := ""
		for word := range strings.SplitAfterSeq(note, " ") {
			if line != "" && widestFont*scene.Plain(line+word).Width(sheet.NoteSize) > s.Width-2*margin {
				set(line)
				line = ""
			}
			line += word
		}
		set(line)
	}
}
