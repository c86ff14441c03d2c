package plot

import (
	"bytes"
	"context"
	"strings"

	"saltus/core/internal/sheet"
	"saltus/core/internal/tabular"
	"saltus/internal/scene"
)

// print draws a view for paper. The pictures that the pointer reads stay as they are.
func (p *Plotter) print(ctx context.Context, spec Spec) (*Picture, error) {
	view, err := p.View(spec.View)
	if err != nil {
		return nil, err
	}
	spec.printed, spec.Dark, spec.Width, spec.Height, spec.Ratio = true, false, PaperWidth, PaperHeight, 2
	if view.Paper != nil {
		spec.Width, spec.Height = view.Paper(spec)
	}
	spec.Height += 20 * float64(len(spec.Compared))
	printer := *p
	printer.pictures = map[string]*Picture{}
	return printer.Draw(ctx, spec)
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
	caption(picture.Scene, notes)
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

// caption lengthens a scene by the sentences that the page would set under it.
func caption(s *scene.Scene, notes []string) {
	const margin, leading = 14, 18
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
			if line != "" && scene.Plain(line+word).Width(sheet.NoteSize) > s.Width-2*margin {
				set(line)
				line = ""
			}
			line += word
		}
		set(line)
	}
}
