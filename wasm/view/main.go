//go:build js

// Command view paints scenes on one canvas with Ebiten. It meets the page in the global object
// saltusView, which web/src/canvas/ebiten.ts makes.
package main

import (
	"math"
	"runtime/debug"
	"slices"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"saltus/internal/scene"
)

// game shows the plots that the page last listed. The page grants a frame only after a change.
type game struct {
	page    js.Value
	painter *painter
	plots   map[string]*plot
}

// plot is a scene at its place on the canvas.
type plot struct {
	packed []byte
	corner scene.Point
	ratio  float64
	paper  scene.Color
	layers []layer
}

func main() {
	// WebAssembly memory never shrinks, so the heap's peak is what the page keeps for good.
	debug.SetGCPercent(25)
	page := js.Global().Get("saltusView")
	g := &game{page: page, painter: newPainter(page), plots: map[string]*plot{}}
	ebiten.SetTPS(ebiten.SyncWithFPS)
	err := ebiten.RunGameWithOptions(g, &ebiten.RunGameOptions{InitUnfocused: true, ScreenTransparent: true, DisableHiDPI: true})
	if err != nil {
		page.Call("failed", err.Error())
	}
	// Ebiten's listeners stay on the window, and would throw if the program ended.
	select {}
}

// Update takes the page's list of plots, in which only new scenes come with their bytes.
func (g *game) Update() error {
	list, listed := g.page.Call("plots"), map[string]*plot{}
	for i := range list.Length() {
		entry := list.Index(i)
		name, ratio := entry.Get("name").String(), entry.Get("ratio").Float()
		corner := scene.Point{X: math.Round(entry.Get("x").Float() * ratio), Y: math.Round(entry.Get("y").Float() * ratio)}
		p, packed := g.plots[name], entry.Get("scene")
		if packed.Truthy() {
			if p == nil {
				p = new(plot)
			}
			p.packed = slices.Grow(p.packed[:0], packed.Length())[:packed.Length()]
			js.CopyBytesToGo(p.packed, packed)
		}
		if p == nil {
			continue
		}
		listed[name] = p
		if packed.Truthy() || p.corner != corner || p.ratio != ratio {
			p.corner, p.ratio = corner, ratio
			if err := g.painter.prepare(p); err != nil {
				return err
			}
		}
	}
	for name, p := range g.plots {
		if listed[name] == nil {
			g.painter.release(p.layers)
		}
	}
	g.plots = listed
	return nil
}

func (g *game) Draw(screen *ebiten.Image) {
	for _, p := range g.plots {
		g.painter.paint(screen, p.layers)
	}
	g.page.Call("drawn")
}

func (*game) Layout(width, height int) (int, int) { return max(width, 1), max(height, 1) }
