package lab

import (
	"math"

	"saltus/core/internal/option"
)

// DefaultRtol suits a picture and a verdict. ExactRtol is the default where orbits are solved for.
const (
	DefaultRtol = 1e-9
	ExactRtol   = 1e-11
)

// The options of a model, which every study that solves one takes.
var (
	Set = option.Of[map[string]float64]{
		Name: "set", Link: "set", Placeholder: "a=1,b=2", Names: true, Usual: "the model's",
		Help: "Set parameters. It may be repeated, and the last value for a name holds.",
	}
	Init = option.Of[map[string]float64]{
		Name: "init", Link: "init", Placeholder: "x=1,y=2", Names: true, Usual: "the model's",
		Help: "Set start values, in the same way.",
	}
	Rtol = option.Of[float64]{
		Name: "rtol", Link: "rtol", Placeholder: "R", Default: DefaultRtol, Min: MinRtol, Max: MaxRtol,
		Usual: "1e-9; 1e-11 where orbits are solved for",
		Help:  "The solver's relative tolerance.",
	}
	Section = option.Of[int]{
		Name: "section", Link: "section", Placeholder: "I", Usual: "the one marked section, else the last",
		Help: "The impulse whose returns are counted, from 0.",
	}
)

// Seed is an option of the studies that take random models.
var Seed = option.Of[int]{
	Name: "seed", Link: "seed", Placeholder: "S", Default: 1, Max: math.MaxInt32,
	Help: "The number that fixes every random draw and all noise.",
}

// Workers is an option of every study of a model.
var Workers = option.Of[int]{
	Name: "workers", Placeholder: "N", Max: maxWorkers, Usual: "all",
	Help: "How many cores to use at most, which never changes the result.",
}

// ModelOptions lists the options of a model.
func ModelOptions() []option.Any { return []option.Any{Set, Init, Rtol, Section} }
