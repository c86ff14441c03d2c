// Package curves follows the bifurcations of equilibria and of cycles through two parameters.
package curves

import (
	"context"
	"fmt"

	"saltus/core/internal/attractor"
	"saltus/core/internal/lab"
	"saltus/core/internal/lab/grid"
	"saltus/core/internal/lab/rest"
	"saltus/core/internal/model"
	"saltus/core/internal/option"
)

// Name is the verb.
const Name = "curves"

// MaxOrder is the study's own option. Its default is low, since higher flips crowd into one line.
var MaxOrder = option.Of[int]{
	Name: "maxOrder", Link: "max-order", Placeholder: "K", Default: 4, Min: 1, Max: attractor.MaxOrder, Help: "The highest order to follow.",
}

func sides() []lab.Side { return []lab.Side{grid.First(grid.UsualPoints), grid.Second()} }

// Study declares it.
func Study() lab.Study {
	first, second := sides()[0], sides()[1]
	return lab.Study{
		Name: Name, Method: lab.MethodOf(solve, report),
		Help:    "Follow the bifurcations of equilibria and cycles through two parameters.",
		Options: []option.Any{first.Param, first.From, first.To, second.Param, second.From, second.To, MaxOrder},
		Long:    true,
		Takes:   model.Map | model.Lagged | model.Delayed,
		WhyNot:  rest.WhyNot,
	}
}

func solve(ctx context.Context, s *lab.Setting) (*Result, error) {
	p, err := pictureOf(s)
	if err != nil {
		return nil, err
	}
	for _, add := range []func(context.Context, *picture) error{addEquilibria, addCycles} {
		err := add(ctx, p)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		} else if err != nil {
			return nil, err
		}
	}
	p.progress(1)
	result := p.soFar()
	if len(result.Curves) == 0 {
		result.Status, result.Message = "notfound", fmt.Sprintf("No bifurcation was found for %s between %v and %v and %s between %v and %v.",
			result.Param, result.Range[0], result.Range[1], result.Param2, result.Range2[0], result.Range2[1])
	}
	if s.Model.Kinds()&model.Delayed != 0 {
		result.Message += " " + rest.NoCycles
	}
	s.WarnOfOverlaps()
	return result, nil
}
