package sheet

import (
	"math"

	"saltus/internal/scene"
)

// Cloud gathers any number of points as a density of ink on each device pixel.
type Cloud struct {
	box           Box
	ratio         float64
	width, height int
	density       []float32
}

// NewCloud returns an empty cloud that covers box.
func (s *Sheet) NewCloud(box Box) *Cloud {
	box = box.Grow(2)
	width, height := int(math.Ceil(box.Width()*s.Ratio)), int(math.Ceil(box.Height()*s.Ratio))
	box.Right, box.Bottom = box.Left+float64(width)/s.Ratio, box.Top+float64(height)/s.Ratio
	return &Cloud{box, s.Ratio, width, height, make([]float32, width*height)}
}

// Add spreads ink over about a CSS pixel at p. An amount of 1 shades that pixel by 1 - 1/e.
func (c *Cloud) Add(p scene.Point, amount float64) {
	if c.ratio < 1.5 {
		c.spread(p, amount)
		return
	}
	for _, corner := range [...]scene.Point{{X: -1, Y: -1}, {X: 1, Y: -1}, {X: -1, Y: 1}, {X: 1, Y: 1}} {
		c.spread(p.Add(corner.Times(0.22)), amount/4)
	}
}

// spread shares ink among the four device pixels round p.
func (c *Cloud) spread(p scene.Point, amount float64) {
	x, y := (p.X-c.box.Left)*c.ratio-0.5, (p.Y-c.box.Top)*c.ratio-0.5
	if !(x >= 0 && y >= 0 && x < float64(c.width-1) && y < float64(c.height-1)) {
		return
	}
	column, row := int(x), int(y)
	right, down, ink := float32(x-float64(column)), float32(y-float64(row)), float32(amount*c.ratio*c.ratio)
	i := row*c.width + column
	c.density[i] += ink * (1 - right) * (1 - down)
	c.density[i+1] += ink * right * (1 - down)
	c.density[i+c.width] += ink * (1 - right) * down
	c.density[i+c.width+1] += ink * right * down
}

// Cloud draws c in one colour.
func (s *Sheet) Cloud(c *Cloud, color scene.Color) {
	const levels, perUnit = 256, 48
	image := scene.Image{Width: c.width, Pixels: make([]byte, len(c.density)), Palette: make([]scene.Color, levels)}
	for level := range image.Palette {
		image.Palette[level] = Translucent(color, -math.Expm1(-float64(level)/perUnit))
	}
	for i, density := range c.density {
		if density > 0 {
			image.Pixels[i] = byte(min(int(density*perUnit), levels-1))
		}
	}
	corners := []scene.Point{{X: c.box.Left, Y: c.box.Top}, {X: c.box.Right, Y: c.box.Bottom}}
	s.Shapes = append(s.Shapes, scene.Shape{Kind: scene.Raster, Points: corners, Image: image})
}
