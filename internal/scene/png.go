//go:build !first

package scene

import (
	"bytes"
	"image"
	"image/png"
)

func (m Image) png() ([]byte, error) {
	picture := image.Paletted{Pix: m.Pixels, Stride: m.Width, Rect: image.Rect(0, 0, m.Width, m.Height())}
	for _, c := range m.Palette {
		picture.Palette = append(picture.Palette, c)
	}
	var file bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, &picture)
	return file.Bytes(), err
}
