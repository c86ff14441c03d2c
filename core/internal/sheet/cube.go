package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Cube is three axes seen from afar. The third is upright.
type Cube struct {
	Axes [3]Axis
	// edges are the three sides as drawn, from the corner at origin.
	edges  [3]scene.Point
	origin scene.Point
	// back is the share along each axis of the wall that is further from the eye.
	back [3]float64
}

// Placing returns what gives the place of the entries of three lists.
func (c *Cube) Placing(xs, ys, zs []float64) func(i int) scene.Point {
	x, y, z := c.Axes[0].scale(), c.Axes[1].scale(), c.Axes[2].scale()
	return func(i int) scene.Point { return c.corner([3]float64{x.share(xs[i]), y.share(ys[i]), z.share(zs[i])}) }
}

func (c *Cube) corner(shares [3]float64) scene.Point {
	return c.origin.Add(c.edges[0].Times(shares[0])).Add(c.edges[1].Times(shares[1])).Add(c.edges[2].Times(shares[2]))
}

// Slice returns the corners of the square on which one axis is at the given share.
func (c *Cube) Slice(axis int, share float64) (corners []scene.Point) {
	for _, step := range [...][2]float64{{0, 0}, {1, 0}, {1, 1}, {0, 1}} {
		var shares [3]float64
		shares[axis], shares[(axis+1)%3], shares[(axis+2)%3] = share, step[0], step[1]
		corners = append(corners, c.corner(shares))
	}
	return corners
}

// Cube fills the sheet with a cube turned by yaw and seen from pitch above, both in degrees, and
// draws its far walls and its axes.
func (s *Sheet) Cube(axes [3]Axis, yaw, pitch float64) *Cube {
	sinYaw, cosYaw := math.Sincos(yaw * math.Pi / 180)
	sinPitch, cosPitch := math.Sincos(pitch * math.Pi / 180)
	// The room allows for any yaw, so the cube keeps its size as it turns.
	width := max(s.Width-96, 1) / math.Sqrt2
	tall := max(s.Height-50, 1) / (cosPitch + math.Sqrt2*sinPitch)
	width = min(width, 1.3*tall)
	tall = min(tall, 1.3*width)
	c := &Cube{Axes: axes, edges: [3]scene.Point{
		{X: width * cosYaw, Y: tall * sinYaw * sinPitch},
		{X: width * sinYaw, Y: -tall * cosYaw * sinPitch},
		{Y: -tall * cosPitch},
	}}
	c.origin = scene.Point{X: s.Width/2 + 6, Y: s.Height/2 - 8}.Sub(c.corner([3]float64{0.5, 0.5, 0.5}))
	for i, away := range [...]float64{-sinYaw, cosYaw} {
		if away > 0 {
			c.back[i] = 1
		}
	}
	for i := range axes {
		wall := c.Slice(i, c.back[i])
		s.Fill(Translucent(s.Theme.Grid, 0.35), wall...)
		s.Line(Stroke{Color: s.Theme.Tint(s.Theme.Field, 0.7), Width: 1}, append(wall, wall[0])...)
	}
	for i := range axes {
		s.cubeAxis(c, i)
	}
	return c
}

// cubeAxis draws axis i on an edge of the outline, with its grid on the far walls.
func (s *Sheet) cubeAxis(c *Cube, i int) {
	edge, out := c.back, scene.Point{X: -1}
	if i < 2 {
		edge[1-i] = 1 - edge[1-i]
		out = c.edges[1-i].Times(edge[1-i] - 0.5).Unit()
	} else {
		for k := range 2 {
			edge[k] = math.Max(0, math.Copysign(1, -c.edges[k].X))
		}
	}
	at := func(shares [3]float64, share float64) scene.Point {
		shares[i] = share
		return c.corner(shares)
	}
	axis, stroke := c.Axes[i], Stroke{Color: s.Theme.Muted, Width: 1}
	ticks := axis.Ticks(c.edges[i].Length() / 32)
	beside := func(p scene.Point, text scene.Text, gap, size float64) scene.Point {
		return p.Shift(out.X*(gap+text.Width(size)/2), out.Y*(gap+size/2)+size/3)
	}
	for _, tick := range ticks {
		share := axis.Share(tick.Value)
		one, other := c.back, c.back
		one[(i+1)%3], other[(i+2)%3] = 1-one[(i+1)%3], 1-other[(i+2)%3]
		s.Line(Stroke{Color: s.Theme.Tint(s.Theme.Field, 0.4), Width: 1}, at(one, share), at(c.back, share), at(other, share))
		foot := at(edge, share)
		s.Line(stroke, foot, foot.Add(out.Times(4)))
		// Labels at the very ends would meet those of the next axis.
		if c.edges[i].Length() > 50 && (i == 2 || share > 0.03 && share < 0.97) {
			s.Text(tick.Label, beside(foot, tick.Label, 7, TickSize), scene.Middle, TickSize, s.Theme.Muted)
		}
	}
	s.Line(stroke, at(edge, 0), at(edge, 1))
	title := at(edge, 1).Shift(0, -12)
	if i < 2 {
		title = beside(at(edge, 0.5), axis.Title, 12+widest(ticks)*math.Abs(out.X)+10*math.Abs(out.Y), TitleSize).Shift(0, 15)
	}
	half := axis.Title.Width(TitleSize)/2 + 2
	title = scene.Point{X: min(max(title.X, half), s.Width-half), Y: min(max(title.Y, TitleSize), s.Height-5)}
	s.Text(axis.Title, title, scene.Middle, TitleSize, s.Theme.Ink)
}
