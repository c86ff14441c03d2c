package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestThinKeepsCornersAndTurningPoints(t *testing.T) {
	line := []Point{{0, 0}, {0, 0}, {1, 0}, {2, 0}, {5, 0}, {4, 0}, {3, 0}, {3, 1}, {3, 2}}
	if got, want := Thin(line, 0.1), []Point{{0, 0}, {5, 0}, {3, 0}, {3, 2}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestThinLeavesACircleTheChordsThatItNeeds(t *testing.T) {
	const radius, tolerance, count = 100, 0.1, 5000
	var circle []Point
	for i := range count + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / count)
		circle = append(circle, Point{radius * cos, radius * sin})
	}
	needed := math.Pi / math.Acos(1-tolerance/radius)
	if chords := float64(len(Thin(circle, tolerance)) - 1); chords < needed || chords > 1.05*needed {
		t.Errorf("got %v chords, want just over %v", chords, needed)
	}
}

func TestThinStaysNearEveryPoint(t *testing.T) {
	const tolerance = 0.1
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		line, heading, step, wander := []Point{{}}, 0.0, math.Exp(6*random.Float64()-4), math.Exp(-5*random.Float64())
		for range 200 {
			heading += 2 * wander * random.NormFloat64()
			line = append(line, line[len(line)-1].Shift(step*math.Cos(heading), step*math.Sin(heading)))
		}
		thin := Thin(slices.Clone(line), tolerance)
		for _, p := range line[1:] {
			chord, way := thin[1].Sub(thin[0]), p.Sub(thin[0])
			share := min(max((way.X*chord.X+way.Y*chord.Y)/(chord.X*chord.X+chord.Y*chord.Y), 0), 1)
			if gap := way.Sub(chord.Times(share)).Length(); !(gap <= 1.001*tolerance) {
				t.Fatalf("%v is %v from the line", p, gap)
			}
			if p == thin[1] {
				thin = thin[1:]
			}
		}
		if len(thin) != 1 {
			t.Fatalf("the line goes on to %v", thin)
		}
	}
}
