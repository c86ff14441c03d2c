//go:build js

package main

import (
	"cmp"
	"image"
	"math"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"saltus/internal/scene"
)

// layer is one call to Ebiten: triangles, or an image.
type layer struct {
	mesh    *mesh
	image   *ebiten.Image
	options ebiten.DrawImageOptions
	// owned marks an image that no other layer shares.
	owned bool
}

// painter turns scenes into layers, and layers into pixels.
type painter struct {
	dashAndGap *ebiten.Image
	labels     labels
	decoder    scene.Decoder
	// spare meshes keep their memory for the next scene.
	spare []*mesh
}

func newPainter(page js.Value) *painter {
	dashAndGap := ebiten.NewImage(2, 1)
	dashAndGap.WritePixels([]byte{255, 255, 255, 255, 0, 0, 0, 0})
	return &painter{dashAndGap: dashAndGap, labels: labels{page: page, known: map[labelKey]label{}}}
}

// prepare replaces a plot's layers.
func (p *painter) prepare(plot *plot) error {
	s, err := p.decoder.Decode(plot.packed)
	if err != nil {
		return err
	}
	p.release(plot.layers)
	plot.paper = s.Paper
	layers := plot.layers[:0]
	var open *mesh
	for _, shape := range s.Shapes {
		switch shape.Kind {
		case scene.Label:
		case scene.Raster:
			layers, open = append(layers, rasterLayer(plot, shape)), nil
		default:
			if open == nil || len(open.vertices) >= meshVertices {
				open = p.newMesh()
				layers = append(layers, layer{mesh: open})
			}
			open.add(plot, shape)
		}
	}
	// Labels go last, so that the lines between them make one batch.
	for i := range s.Shapes {
		if s.Shapes[i].Kind == scene.Label {
			layers = append(layers, p.labelLayer(plot, s.Shapes[i]))
		}
	}
	plot.layers = layers
	return nil
}

// meshVertices is where the next mesh begins. Meshes of one size are reused without growing, and keep
// Ebiten's copy of each small. It still joins them into one call to WebGL.
const meshVertices = 2048

func (p *painter) newMesh() *mesh {
	if len(p.spare) == 0 {
		const room = meshVertices + meshVertices/4
		return &mesh{vertices: make([]ebiten.Vertex, 0, room), indices: make([]uint32, 0, 4*room)}
	}
	m := p.spare[len(p.spare)-1]
	p.spare, m.vertices, m.indices = p.spare[:len(p.spare)-1], m.vertices[:0], m.indices[:0]
	return m
}

func (p *painter) release(layers []layer) {
	for _, l := range layers {
		if l.mesh != nil {
			p.spare = append(p.spare, l.mesh)
		} else if l.owned {
			l.image.Deallocate()
		}
	}
	clear(layers)
}

func (p *painter) paint(screen *ebiten.Image, layers []layer) {
	for i := range layers {
		if l := &layers[i]; l.mesh != nil {
			screen.DrawTriangles32(l.mesh.vertices, l.mesh.indices, p.dashAndGap, &ebiten.DrawTrianglesOptions{Address: ebiten.AddressRepeat})
		} else {
			screen.DrawImage(l.image, &l.options)
		}
	}
}

func (p *plot) place(at scene.Point) scene.Point { return p.corner.Add(at.Times(p.ratio)) }

func (p *painter) labelLayer(plot *plot, shape scene.Shape) layer {
	set := p.labels.set(shape, cmp.Or(shape.Halo, plot.paper), plot.ratio)
	corner := plot.place(shape.Points[0]).Sub(set.origin).Shift(-set.advance*float64(shape.Anchor)/2, 0)
	l := layer{image: set.image}
	l.options.GeoM.Translate(math.Round(corner.X), math.Round(corner.Y))
	return l
}

func rasterLayer(plot *plot, shape scene.Shape) layer {
	var palette [256][4]byte
	for i, c := range shape.Image.Palette {
		palette[i] = premultiplied(c.R, c.G, c.B, c.A)
	}
	pixels := make([]byte, 4*len(shape.Image.Pixels))
	for i, index := range shape.Image.Pixels {
		*(*[4]byte)(pixels[4*i:]) = palette[index]
	}
	bounds := image.Rect(0, 0, shape.Image.Width, shape.Image.Height())
	l := layer{image: ebiten.NewImageWithOptions(bounds, &ebiten.NewImageOptions{Unmanaged: true}), owned: true}
	l.image.WritePixels(pixels)
	corner := plot.place(shape.Points[0])
	size := plot.place(shape.Points[1]).Sub(corner)
	l.options.GeoM.Scale(size.X/float64(bounds.Dx()), size.Y/float64(bounds.Dy()))
	l.options.GeoM.Translate(math.Round(corner.X), math.Round(corner.Y))
	return l
}

func premultiplied(r, g, b, a byte) [4]byte {
	scale := func(v byte) byte { return byte((int(v)*int(a) + 127) / 255) }
	return [4]byte{scale(r), scale(g), scale(b), a}
}
