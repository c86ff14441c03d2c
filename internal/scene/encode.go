package scene

import (
	"encoding/binary"
	"math"

	"saltus/internal/wire"
)

// Encode packs s for Decode. Lengths keep single precision.
func (s *Scene) Encode() []byte {
	size := 0
	for i := range s.Shapes {
		size += 32 + 8*len(s.Shapes[i].Points) + len(s.Shapes[i].Image.Pixels) + 4*len(s.Shapes[i].Image.Palette)
	}
	c := wire.Codec{Data: make([]byte, 0, size+4096)}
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
	carryPoints(c, &s.Points)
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

// carryPoints takes the bulk of a scene in one loop, which is several times as fast as wire.List.
func carryPoints(c *wire.Codec, points *[]Point) {
	block := c.Block(len(*points), 8)
	if c.Reading && len(block) > 0 {
		*points = make([]Point, len(block)/8)
	}
	for i := range *points {
		if p, x, y := &(*points)[i], block[8*i:], block[8*i+4:]; c.Reading {
			p.X, p.Y = float64(math.Float32frombits(binary.LittleEndian.Uint32(x))), float64(math.Float32frombits(binary.LittleEndian.Uint32(y)))
		} else {
			binary.LittleEndian.PutUint32(x, math.Float32bits(float32(p.X)))
			binary.LittleEndian.PutUint32(y, math.Float32bits(float32(p.Y)))
		}
	}
}

func carryColor(c *wire.Codec, color *Color) {
	for _, channel := range [...]*uint8{&color.R, &color.G, &color.B, &color.A} {
		wire.Byte(c, channel)
	}
}
