package seek

import (
	"math"
	"slices"

	"saltus/core/internal/chance"
)

// strategy is Beyer and Sendhoff's (2017) matrix adaptation evolution strategy. It uses only the ranks of its
// samples, and learns the shape of a valley or an edge. The worse half of a generation has negative weights.
type strategy struct {
	mean, path []float64
	// shape is stored by rows, and turns normal numbers into steps, of the size sigma.
	shape   []float64
	sigma   float64
	weights []float64
	// mass is the effective number of parents.
	mass float64
}

// breeding is how an evolution is run. It ends when its steps are shorter than until.
type breeding struct {
	sigma, until            float64
	population, generations int
	stream                  int
}

func newStrategy(x []float64, b breeding) *strategy {
	n := len(x)
	e := &strategy{mean: slices.Clone(x), path: make([]float64, n), shape: make([]float64, n*n), sigma: b.sigma}
	for i := range n {
		e.shape[i*n+i] = 1
	}
	var sums [2]float64
	for k := range b.population {
		e.weights = append(e.weights, chance.Log(float64(b.population+1)/float64(2*k+2)))
		sums[2*k/b.population] += math.Abs(e.weights[k])
	}
	for k := range e.weights {
		if e.weights[k] /= sums[2*k/b.population]; e.weights[k] > 0 {
			e.mass += e.weights[k] * e.weights[k]
		}
	}
	e.mass = 1 / e.mass
	return e
}

// offspring is one of a generation, with the normal numbers and the step that made it.
type offspring struct {
	Sample
	normal, step []float64
}

// evolve returns the best sample that it meets from a start, which may be that start.
func (s *Search) evolve(best Sample, b breeding) Sample {
	const patience = 8
	e, random := newStrategy(best.X, b), dice(s.Seed, 1+b.stream)
	// level counts the generations in a row that were flat, and idle those since the record among the middling.
	level, idle, record := 0, 0, s.gapAt(nil)
	for ; b.generations > 0 && level < patience && idle < patience*(1+s.Dimension) && s.err == nil && s.Stamina.Lasts(); b.generations-- {
		brood, points, longest := make([]offspring, b.population), [][]float64{}, 0.0
		for k := range brood {
			brood[k] = e.breed(random)
			points, longest = append(points, brood[k].X), max(longest, distance(brood[k].X, brood[0].X))
		}
		for k, a := range s.At(points...) {
			brood[k].Sample = a
		}
		slices.SortStableFunc(brood, func(a, b offspring) int { return s.compare(a.Sample, b.Sample) })
		if s.compare(brood[0].Sample, best) < 0 {
			best = brood[0].Sample
		}
		if longest < b.until {
			break
		}
		if level++; !s.Tied(brood[0].Sample, brood[b.population/2].Sample) {
			level = 0
		}
		if idle++; s.compare(brood[b.population/4].Sample, record) < 0 {
			idle, record = 0, brood[b.population/4].Sample
		}
		if e.adapt(brood); brood[0].Gap() {
			e.mean, e.sigma = slices.Clone(best.X), e.sigma/2
		}
	}
	return best
}

// breed folds its point into the cube, as between mirrors.
func (e *strategy) breed(random func() float64) offspring {
	n := len(e.mean)
	o := offspring{Sample{X: make([]float64, n)}, make([]float64, n), make([]float64, n)}
	for j := range n {
		o.normal[j] = chance.Probit(random())
	}
	for i := range n {
		for j, z := range o.normal {
			o.step[i] += e.shape[i*n+j] * z
		}
		o.X[i] = math.Abs(math.Remainder(e.mean[i]+e.sigma*o.step[i], 2))
	}
	return o
}

// adapt learns from a ranked generation, at the rates of Hansen's (2016) tutorial.
func (e *strategy) adapt(brood []offspring) {
	n, size := len(e.mean), float64(len(e.mean))
	forget := (e.mass + 2) / (size + e.mass + 5)
	rankOne := 2 / ((size+1.3)*(size+1.3) + e.mass)
	rankMany := min(1-rankOne, 2*(e.mass-1.75+1/e.mass)/((size+2)*(size+2)+e.mass), 0.6)
	length := 0.0
	for i := range n {
		e.path[i] *= 1 - forget
		for k, o := range brood[:len(brood)/2] {
			e.mean[i] += e.sigma * e.weights[k] * o.step[i]
			e.path[i] += math.Sqrt(e.mass*forget*(2-forget)) * e.weights[k] * o.normal[i]
		}
		length += e.path[i] * e.path[i]
	}
	for i := range n {
		row, along := e.shape[i*n:(i+1)*n], 0.0
		for j, v := range row {
			along += v * e.path[j]
		}
		for j := range row {
			row[j] += rankOne / 2 * (along*e.path[j] - row[j])
			for k, o := range brood {
				row[j] += rankMany / 2 * e.weights[k] * o.step[i] * o.normal[j]
			}
		}
	}
	expected := math.Sqrt(size) * (1 - 1/(4*size) + 1/(21*size*size))
	e.sigma *= chance.Exp(forget / (1 + forget) * (math.Sqrt(length)/expected - 1))
}
