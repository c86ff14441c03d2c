package figures

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/pdf"
	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
	"saltus/internal/scene"
)

// The formats of a plate. Data is the numbers behind its first figure, as CSV.
const (
	SVG  = "svg"
	PDF  = "pdf"
	Data = "data"
)

// Plate is what goes into one file: a figure, or several as lettered panels, with their notes underneath.
type Plate struct {
	Figures []*Figure
	// Warnings are in the form of a result's. File adds those that drawing gives.
	Warnings []string
	// Remarks are what the verbs of its studies say beside their results, such as why a run stopped.
	Remarks []string
	// zoomed lists the ranges that were asked for, each as an axis or as a view and an axis.
	zoomed []string
}

func (p *Plate) warn(warnings ...string) { p.Warnings = withNew(p.Warnings, warnings) }

func withNew(sentences, more []string) []string {
	for _, sentence := range more {
		if !slices.Contains(sentences, sentence) {
			sentences = append(sentences, sentence)
		}
	}
	return sentences
}

// File draws the plate.
func (p *Plate) File(ctx context.Context, format string, size Size) ([]byte, error) {
	if err := size.check(); err != nil {
		return nil, err
	}
	if format == Data {
		return p.Figures[0].plotter.CSV(ctx, p.Figures[0].spec)
	}
	drawn, title, err := p.draw(ctx, size)
	if err != nil {
		return nil, err
	}
	if format == SVG {
		return drawn.SVG(title)
	}
	file, lacking, err := pdf.Of(drawn, title)
	if lacking != "" {
		p.warn(fmt.Sprintf("font: The PDF's fonts lack the characters %q, so it has question marks for them. An SVG keeps them.", lacking))
	}
	return file, err
}

// draw gives the notes their room within a height that is asked for, and otherwise below the usual one.
func (p *Plate) draw(ctx context.Context, size Size) (*scene.Scene, string, error) {
	rows := rowsOf(p.Figures, size)
	p.Figures = slices.Concat(rows...)
	whole := layOut(rows, size)
	pictures, err := p.print(ctx, whole)
	if err != nil {
		return nil, "", err
	}
	notes := &scene.Scene{Width: whole.width}
	plot.Caption(notes, p.notes(pictures))
	if size.Height > 0 && notes.Height > 0 {
		if notes.Height > size.Height/2 {
			return nil, "", lab.BadInput("The notes under this figure need %g of its %g pixels of height. Give a larger size, or only a width.", notes.Height, size.Height)
		}
		whole = layOut(rows, Size{size.Width, size.Height - notes.Height})
		if pictures, err = p.print(ctx, whole); err != nil {
			return nil, "", err
		}
	}
	p.checkZoom(pictures)
	drawn := &scene.Scene{Width: whole.width, Height: whole.height, Paper: pictures[0].Scene.Paper}
	var titles []string
	for i, picture := range pictures {
		corner := scene.Point{X: whole.boxes[i].Left, Y: whole.boxes[i].Top}
		for _, shape := range picture.Scene.Shapes {
			shape.Points = slices.Clone(shape.Points)
			for k := range shape.Points {
				shape.Points[k] = shape.Points[k].Add(corner)
			}
			drawn.Shapes = append(drawn.Shapes, shape)
		}
		if titles = append(titles, p.letter(i)+picture.Title); len(pictures) > 1 {
			drawn.Shapes = append(drawn.Shapes, scene.Shape{
				Kind: scene.Label, Color: sheet.Print.Ink, Size: sheet.TitleSize,
				Points: []scene.Point{corner.Shift(headingIndent, -headingRise)}, Text: scene.Plain(p.letter(i) + p.Figures[i].view.Title),
			})
		}
	}
	plot.Caption(drawn, p.notes(pictures))
	return drawn, strings.Join(titles, "; "), nil
}

func (p *Plate) print(ctx context.Context, l layout) (pictures []*plot.Picture, err error) {
	for i, f := range p.Figures {
		spec := f.spec
		spec.Width, spec.Height = l.boxes[i].Width(), l.boxes[i].Height()
		if len(p.Figures) > 1 && spec.Height < leastPanelHeight {
			return nil, lab.BadInput("The size leaves too little height for %d panels. Give a larger one, only a width, or fewer views.", len(p.Figures))
		}
		picture, err := f.plotter.Print(ctx, spec)
		if err != nil {
			return nil, err
		}
		pictures = append(pictures, picture)
	}
	return pictures, nil
}

// letter is empty for a figure that stands alone.
func (p *Plate) letter(panel int) string {
	if len(p.Figures) == 1 {
		return ""
	}
	return fmt.Sprintf("(%c) ", 'a'+panel)
}

// notes has each sentence once, under the letter of the first panel that it goes with.
func (p *Plate) notes(pictures []*plot.Picture) (notes []string) {
	var said []string
	for i, picture := range pictures {
		own := slices.Clone(p.Figures[i].notes)
		for _, note := range picture.Notes {
			own = append(own, note.String())
		}
		for _, note := range own {
			if !slices.Contains(said, note) {
				notes = append(notes, p.letter(i)+note)
			}
		}
		said = append(said, own...)
	}
	return notes
}

// checkZoom warns of each range that no axis has taken.
func (p *Plate) checkZoom(pictures []*plot.Picture) {
	var taken, names []string
	for i, picture := range pictures {
		spec := p.Figures[i].spec
		for _, panel := range picture.Panels {
			for _, axis := range []sheet.Axis{panel.X, panel.Y} {
				if spec.Zoom[axis.Name] == [2]float64{axis.Min, axis.Max} {
					taken = append(taken, axis.Name, spec.View+"."+axis.Name)
				}
				if axis.Name != "" && !slices.Contains(names, axis.Name) {
					names = append(names, axis.Name)
				}
			}
		}
	}
	advice := "Only flat plots zoom."
	if names != nil {
		advice = "The axes are " + strings.Join(names, ", ") + "."
	}
	for _, key := range p.zoomed {
		if !slices.Contains(taken, key) {
			p.warn(fmt.Sprintf("option: No axis takes the zoom of %s, so that is ignored. %s", key, advice))
		}
	}
}
