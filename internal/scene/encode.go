package scene

import (
	"encoding/binary"
	"math"
	"slices"

	"saltus/internal/wire"
)

// Encode packs s for Decode. Lengths keep single precision.
func (s *Scene) Encode() []byte {
	size := 0
	for i := range s.Shapes {
		size += 32 + pointSize*len(s.Shapes[i].Points) + len(s.Shapes[i].Image.Pixels) + 4*len(s.Shapes[i].Image.Palette)
	}
	c := wire.Codec{Data: make([]byte, 0, size+4096)}
	carryScene(&c, s, nil)
	return c.Data
}

// Decoder unpacks one scene after another into the same memory, so that a moving slider leaves little garbage.
type Decoder struct {
	scene  Scene
	points []Point
}

// Decode unpacks what Encode made. The scene holds until the next call, and the pixels of its images stay in data.
func (d *Decoder) Decode(data []byte) (*Scene, error) {
	c := wire.Codec{Data: data, Reading: true}
	d.points = slices.Grow(d.points[:0], len(data)/pointSize)
	carryScene(&c, &d.scene, d.points)
	return &d.scene, c.Err
}

const pointSize = 8

// carryScene reads points into the capacity of room.
func carryScene(c *wire.Codec, s *Scene, room []Point) {
	c.Float32(&s.Width)
	c.Float32(&s.Height)
	carryColor(c, &s.Paper)
	if count := c.Length(len(s.Shapes)); c.Reading {
		clear(s.Shapes)
		s.Shapes = slices.Grow(s.Shapes[:0], count)[:count]
	}
	for i := range s.Shapes {
		carryShape(c, &s.Shapes[i])
		room = carryPoints(c, &s.Shapes[i].Points, room)
	}
}

// carryShape leaves out the points.
func carryShape(c *wire.Codec, s *Shape) {
	wire.Byte(c, &s.Kind)
	carryColor(c, &s.Color)
	c.Float32(&s.Size)
	c.Float32(&s.Dash)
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
// It returns the room that is left.
func carryPoints(c *wire.Codec, points *[]Point, room []Point) []Point {
	block := c.Block(len(*points), pointSize)
	if count := len(block) / pointSize; c.Reading && c.Err == nil && count > 0 {
		*points, room = room[:count:count], room[count:count]
	}
	for i := range *points {
		if p, x, y := &(*points)[i], block[pointSize*i:], block[pointSize*i+4:]; c.Reading {
			p.X, p.Y = float64(math.Float32frombits(binary.LittleEndian.Uint32(x))), float64(math.Float32frombits(binary.LittleEndian.Uint32(y)))
		} else {
			binary.LittleEndian.PutUint32(x, math.Float32bits(float32(p.X)))
			binary.LittleEndian.PutUint32(y, math.Float32bits(float32(p.Y)))
		}
	}
	return room
}

func carryColor(c *wire.Codec, color *Color) {
	for _, channel := range [...]*uint8{&color.R, &color.G, &color.B, &color.A} {
		wire.Byte(c, channel)
	}
}
