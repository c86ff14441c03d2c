// Package wire packs numbers, text and lists into bytes that cross between workers.
//
// One function describes a type for both directions, so that writer and reader cannot disagree.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
)

// Codec writes values to Data, or reads them from it.
type Codec struct {
	Data    []byte
	Reading bool
	// Err is set once a reader has run out of data. Later values read as zero.
	Err error
}

var errShort = errors.New("wire: data is cut short")

// Int carries an integer.
func (c *Codec) Int(v *int) {
	if !c.Reading {
		c.Data = binary.AppendVarint(c.Data, int64(*v))
		return
	}
	value, size := binary.Varint(c.Data)
	if size <= 0 {
		c.Data, c.Err = nil, errShort
		return
	}
	*v, c.Data = int(value), c.Data[size:]
}

// Float64 carries a number exactly.
func (c *Codec) Float64(v *float64) {
	if c.Reading {
		*v = math.Float64frombits(binary.LittleEndian.Uint64(c.take(8)))
	} else {
		c.Data = binary.LittleEndian.AppendUint64(c.Data, math.Float64bits(*v))
	}
}

// Float32 carries a number in single precision.
func (c *Codec) Float32(v *float64) {
	if c.Reading {
		*v = float64(math.Float32frombits(binary.LittleEndian.Uint32(c.take(4))))
	} else {
		c.Data = binary.LittleEndian.AppendUint32(c.Data, math.Float32bits(float32(*v)))
	}
}

// Bytes carries a byte slice. What is read shares memory with Data.
func (c *Codec) Bytes(v *[]byte) {
	if n := c.Length(len(*v)); !c.Reading {
		c.Data = append(c.Data, *v...)
	} else if n > 0 {
		*v = c.take(n)
	}
}

// Block carries a count of items of one size, and returns their bytes for the caller to fill or read.
func (c *Codec) Block(count, size int) []byte {
	if n := c.Length(count) * size; c.Reading {
		return c.take(n)
	}
	c.Data = append(c.Data, make([]byte, count*size)...)
	return c.Data[len(c.Data)-count*size:]
}

// String carries text.
func (c *Codec) String(v *string) {
	text := []byte(*v)
	c.Bytes(&text)
	*v = string(text)
}

// Byte carries a byte or a small enumeration.
func Byte[T ~uint8](c *Codec, v *T) {
	if c.Reading {
		*v = T(c.take(1)[0])
	} else {
		c.Data = append(c.Data, byte(*v))
	}
}

// List carries a slice, each element by item.
func List[T any](c *Codec, list *[]T, item func(*Codec, *T)) {
	if n := c.Length(len(*list)); c.Reading && n > 0 {
		*list = make([]T, n)
	}
	for i := range *list {
		item(c, &(*list)[i])
	}
}

// Length carries the length of a list whose items follow. A reader refuses one that its data cannot hold.
func (c *Codec) Length(n int) int {
	c.Int(&n)
	if c.Reading && (n < 0 || n > len(c.Data)) {
		c.Data, c.Err = nil, errShort
		return 0
	}
	return n
}

func (c *Codec) take(n int) []byte {
	if n > len(c.Data) {
		c.Data, c.Err = nil, errShort
		return make([]byte, n)
	}
	taken := c.Data[:n:n]
	c.Data = c.Data[n:]
	return taken
}
