package scene

import (
	"encoding/base64"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// SVG writes s as a document that stands alone.
func (s *Scene) SVG(title string) ([]byte, error) {
	w := svgWriter{paper: Hex(s.Paper)}
	w.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" `+
		`font-family="'STIX Two Text', 'Times New Roman', serif" stroke-linejoin="round">`+"\n", s.Width, s.Height)
	w.printf(`<title>%s</title><rect width="100%%" height="100%%" fill="%s"/>`+"\n", escape(title), w.paper)
	for _, shape := range s.Shapes {
		if err := w.shape(shape); err != nil {
			return nil, err
		}
	}
	w.printf("</svg>\n")
	return w.text, nil
}

// Hex returns c as CSS writes it, without its alpha.
func Hex(c Color) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

type svgWriter struct {
	text  []byte
	paper string
}

func (w *svgWriter) printf(format string, args ...any) { w.text = fmt.Appendf(w.text, format, args...) }

func (w *svgWriter) shape(s Shape) error {
	switch s.Kind {
	case Line:
		w.printf(`<polyline fill="none" %s stroke-width="%.3g"`, paint("stroke", s.Color), s.Size)
		if s.Dash > 0 {
			w.printf(` stroke-dasharray="%.3g"`, s.Dash)
		}
		w.points(s.Points)
	case Polygon, Band:
		w.printf(`<polygon %s`, paint("fill", s.Color))
		w.points(s.Points)
	case Dots:
		w.circles(s, paint("fill", s.Color))
	case Rings:
		w.circles(s, fmt.Sprintf(`fill="%s" %s stroke-width="%g"`, w.paper, paint("stroke", s.Color), RingWidth))
	case Label:
		w.label(s)
	case Raster:
		return w.raster(s)
	}
	return nil
}

func paint(property string, c Color) string {
	if c.A == math.MaxUint8 {
		return fmt.Sprintf(`%s="%s"`, property, Hex(c))
	}
	return fmt.Sprintf(`%[1]s="%[2]s" %[1]s-opacity="%.2[3]f"`, property, Hex(c), float64(c.A)/math.MaxUint8)
}

func (w *svgWriter) points(points []Point) {
	w.text = append(w.text, ` points="`...)
	for _, p := range points {
		w.text = append(strconv.AppendFloat(w.text, math.Round(p.X*100)/100, 'f', -1, 64), ',')
		w.text = append(strconv.AppendFloat(w.text, math.Round(p.Y*100)/100, 'f', -1, 64), ' ')
	}
	w.text = append(w.text, "\"/>\n"...)
}

func (w *svgWriter) circles(s Shape, attributes string) {
	for _, p := range s.Points {
		w.printf(`<circle cx="%.2f" cy="%.2f" r="%.3g" %s/>`+"\n", p.X, p.Y, s.Size, attributes)
	}
}

func (w *svgWriter) label(s Shape) {
	halo := w.paper
	if s.Halo.A > 0 {
		halo = Hex(s.Halo)
	}
	// Without xml:space, librsvg drops the spaces at the ends of spans.
	w.printf(`<text x="%.2f" y="%.2f" font-size="%g" text-anchor="%s" %s stroke="%s" stroke-width="3" paint-order="stroke" xml:space="preserve">`,
		s.Points[0].X, s.Points[0].Y, s.Size, [...]string{"start", "middle", "end"}[s.Anchor], paint("fill", s.Color), halo)
	lowered := 0.0
	for _, span := range s.Text {
		// Firefox has no baseline-shift.
		lower := [...]float64{Subscript: 0.2, Superscript: -0.4}[span.Style] * s.Size
		style := [...]string{"", ` font-style="italic"`, ` font-size="72%"`, ` font-size="72%"`}[span.Style]
		w.printf(`<tspan dy="%.3g"%s>%s</tspan>`, lower-lowered, style, escape(span.Text))
		lowered = lower
	}
	w.printf("</text>\n")
}

func (w *svgWriter) raster(s Shape) error {
	file, err := s.Image.png()
	if err != nil {
		return fmt.Errorf("writing a raster: %w", err)
	}
	corner, size := s.Points[0], s.Points[1].Sub(s.Points[0])
	w.printf(`<image x="%g" y="%g" width="%g" height="%g" preserveAspectRatio="none" href="data:image/png;base64,%s"/>`+"\n",
		corner.X, corner.Y, size.X, size.Y, base64.StdEncoding.EncodeToString(file))
	return nil
}

var entities = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")

// escape keeps text as text. XML has no way to write control characters.
func escape(text string) string {
	return entities.Replace(strings.Map(func(r rune) rune {
		if r < ' ' || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}
