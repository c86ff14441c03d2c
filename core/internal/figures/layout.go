package figures

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"saltus/core/internal/lab"
	"saltus/core/internal/plot"
	"saltus/core/internal/sheet"
)

// These are in CSS pixels.
const (
	// Below the least sizes the labels leave no room for a plot, and beyond mostSize a raster takes gigabytes.
	leastWidth, leastHeight, mostSize = 160, 120, 5000
	leastPanelHeight                  = 80
	// pairedWidth is the usual width of a plate with two panels in a row, and leastPairedWidth the least.
	pairedWidth, leastPairedWidth = 900, 520
	// A heading has a strip above its panel, and its baseline starts so far from the panel's corner.
	headingHeight, headingIndent, headingRise = 26, 10, 5
	// A figure that is given only a width keeps its proportions, but is no lower than this.
	leastUsualHeight = 200
)

// Size is that of a whole file, in CSS pixels. A width of 0 is the usual one, and a height of 0 suits the width.
type Size struct{ Width, Height float64 }

// ParseSize reads "WxH" or "W". A number without a unit has that of the other, or else is in CSS pixels.
func ParseSize(text string) (Size, error) {
	const inch = 96
	pixels := map[string]float64{"": 1, "p": 1, "mm": inch / 25.4, "cm": inch / 2.54, "in": inch, "pt": inch / 72.0}
	// The x of px is no cross, so that unit goes by its first letter.
	parts := strings.Split(strings.NewReplacer("px", "p", "×", "x", " ", "").Replace(strings.ToLower(text)), "x")
	var lengths [2]float64
	var units [2]string
	for i, part := range parts {
		digits := strings.TrimRight(part, "mcinpt")
		unit := part[len(digits):]
		length, err := strconv.ParseFloat(digits, 64)
		if i > 1 || err != nil || !(length > 0) || pixels[unit] == 0 {
			return Size{}, lab.BadInput("The size %q cannot be read. Write it as 720x480 or 120x80mm, or give only a width. The units are px, mm, cm, in and pt.", text)
		}
		lengths[i], units[i] = length, unit
	}
	rounded := func(length float64) float64 { return math.Round(length*100) / 100 }
	return Size{rounded(lengths[0] * pixels[cmp.Or(units[0], units[1])]), rounded(lengths[1] * pixels[cmp.Or(units[1], units[0])])}, nil
}

func (s Size) check() error {
	fits := func(length, least float64) bool { return length == 0 || length >= least && length <= mostSize }
	if fits(s.Width, leastWidth) && fits(s.Height, leastHeight) {
		return nil
	}
	return lab.BadInput("The size must be from %d×%d to %d×%[3]d CSS pixels, of which 96 make an inch.", leastWidth, leastHeight, mostSize)
}

// layout has a box for each figure.
type layout struct {
	width, height float64
	boxes         []sheet.Box
}

// layOut gives boxes to the figures of some rows, in their order.
func layOut(rows [][]*Figure, size Size) (l layout) {
	several, heading := len(rows) > 1 || len(rows[0]) > 1, 0.0
	if several {
		heading = headingHeight
	}
	for _, row := range rows {
		width, _ := row[0].view.PaperSize(row[0].spec)
		if len(row) > 1 {
			width = pairedWidth
		}
		l.width = max(l.width, width)
	}
	l.width = cmp.Or(size.Width, l.width)
	heights, total := make([]float64, len(rows)), 0.0
	for i, row := range rows {
		for _, f := range row {
			width, height := f.view.PaperSize(f.spec)
			scale := l.width / float64(len(row)) / width
			if several {
				// Narrow panels come out squarer, and wide ones no higher than they would be alone.
				scale = min(math.Sqrt(scale), 1)
			}
			heights[i] = max(heights[i], math.Round(height*scale), leastUsualHeight)
		}
		total += heights[i]
	}
	stretch := 1.0
	if size.Height > 0 {
		stretch = (size.Height - heading*float64(len(rows))) / total
	}
	for i, row := range rows {
		top, width := l.height+heading, l.width/float64(len(row))
		l.height = top + heights[i]*stretch
		for k := range row {
			l.boxes = append(l.boxes, sheet.Box{Left: float64(k) * width, Right: float64(k+1) * width, Top: top, Bottom: l.height})
		}
	}
	l.height = cmp.Or(size.Height, l.height)
	return l
}

// rowsOf pairs the figures that are small in the page, if there is room.
func rowsOf(figures []*Figure, size Size) (rows [][]*Figure) {
	paired := size.Width == 0 || size.Width >= leastPairedWidth
	shares := func(f *Figure) bool {
		shape := cmp.Or(f.view.Page.Shape, plot.Half)
		return paired && (shape == plot.Half || shape == plot.Square || shape == plot.Tabled)
	}
	for _, f := range figures {
		free := slices.IndexFunc(rows, func(row []*Figure) bool { return len(row) == 1 && shares(row[0]) })
		if free >= 0 && shares(f) {
			rows[free] = append(rows[free], f)
		} else {
			rows = append(rows, []*Figure{f})
		}
	}
	return rows
}
