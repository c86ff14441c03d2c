package figure

import (
	"context"

	"saltus/core/internal/catalog"
	"saltus/core/internal/figures"
	"saltus/core/internal/link"
)

// Link is a link to the page, to be drawn as the page shows it. Several views become lettered panels.
// A link that is cut short or faulty gives a *study.InputError.
type Link struct {
	// Address is the whole address, or the part after its #.
	Address string
	// Views, unless there are none, are drawn in place of the link's.
	Views []string
	// Show, unless nil, names the additions in place of the link's key of that name.
	Show []string
	// Zoom gives ranges by axis for all views, such as "x", or for one, such as "phase.x".
	Zoom map[string][2]float64
	// Starts are added to the link's.
	Starts []map[string]float64
	// Options set those of studies and views by name, such as "until" or "turn".
	Options map[string]any
	Size    Size
	// Warned, if set, hears of what is left out, the warnings of the studies, and why a run stopped early.
	Warned func(warning string)
}

// SVG draws the link.
func (l Link) SVG(ctx context.Context) ([]byte, error) { return l.file(ctx, figures.SVG) }

// PDF draws it on one page of its size.
func (l Link) PDF(ctx context.Context) ([]byte, error) { return l.file(ctx, figures.PDF) }

// CSV returns the numbers behind its first view.
func (l Link) CSV(ctx context.Context) ([]byte, error) { return l.file(ctx, figures.Data) }

func (l Link) file(ctx context.Context, format string) ([]byte, error) {
	changes := figures.Changes{Views: l.Views, Show: l.Show, Zoom: l.Zoom, Starts: l.Starts, Values: l.Options, First: format == figures.Data}
	plate, err := figures.OfLink(ctx, link.Declared{Studies: catalog.Studies(), Views: catalog.Views()}, l.Address, changes)
	if err != nil {
		return nil, err
	}
	return fileOf(ctx, plate, format, l.Size, l.Warned)
}
