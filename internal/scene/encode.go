package scene

import "saltus/internal/wire"

// Encode packs s for Decode. Lengths keep single precision.
func (s *Scene) Encode() []byte {
	var c wire.Codec
	carryScene(&c, s)
	return c.Data
}

// Decode unpacks what Encode made.
func Decode(data []byte) (*Scene, error) {
	c, s := wire.Codec{Data: data, Reading: true}, new(Scene)
	carryScene(&c, s)
	return s, c.Err
}

func carryScene(c *wire.Codec, s *Scene) {
	c.Float32(&s.Width)
	c.Float32(&s.Height)
	carryColor(c, &s.Paper)
	wire.List(c, &s.Shapes, carryShape)
}

func carryShape(c *wire.Codec, s *Shape) {
	wire.Byte(c, &s.Kind)
	carryColor(c, &s.Color)
	c.Float32(&s.Size)
	c.Float32(&s.Dash)
	wire.List(c, &s.Points, func(c *wire.Codec, p *Point) {
		c.Float32(&p.X)
		c.Float32(&p.Y)
	})
	wire.List(c, (*[]Span)(&s.Text), func(c *wire.Codec, span *Span) {
		c.String(&span.Text)
		wire.Byte(c, &span.Style)
	})
	wire.Byte(c, &s.Anchor)
	if s.Kind == Label {
		carryColor(c, &s.Halo)
	}
	c.Int(&s.Image.Width)
	c.Bytes(&s.Image.Pixels)
	wire.List(c, &s.Image.Palette, carryColor)
}

func carryColor(c *wire.Codec, color *Color) {
	for _, channel := range [...]*uint8{&color.R, &color.G, &color.B, &color.A} {
		wire.Byte(c, channel)
	}
}
