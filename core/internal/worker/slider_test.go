package worker_test

import (
	"fmt"
	"math"
	"testing"

	"saltus/core/internal/catalog"
	"saltus/core/internal/worker"
)

// BenchmarkSliderMove asks what the page asks of its drawing worker for one move.
func BenchmarkSliderMove(b *testing.B) {
	w := worker.New(catalog.Studies(), catalog.Views(), nil)
	b.ReportAllocs()
	for move := 0.0; b.Loop(); move++ {
		q := 0.5 + 29.5*math.Mod(move*math.Phi, 1)
		for _, ask := range [...][2]string{{"summarize", "phase"}, {"draw", "phase"}, {"draw", "series"}} {
			spec := fmt.Sprintf(`{"view": %q, "request": {"model": "baek2012", "set": {"q": %v}}, "width": 540, "height": 430, "ratio": 1}`, ask[1], q)
			if _, err := w.Respond(ask[0], worker.Message{JSON: []byte(spec)}); err != nil {
				b.Fatal(err)
			}
		}
	}
}
