package catalog

import (
	"saltus/core/internal/plot"
	"saltus/core/internal/views/basins"
	"saltus/core/internal/views/chart"
	"saltus/core/internal/views/diagram"
	"saltus/core/internal/views/dots"
	"saltus/core/internal/views/fit"
	"saltus/core/internal/views/landscape"
	"saltus/core/internal/views/lyapunov"
	"saltus/core/internal/views/orbits"
	"saltus/core/internal/views/outcomes"
	"saltus/core/internal/views/phase"
	"saltus/core/internal/views/rate"
	"saltus/core/internal/views/returnmap"
	"saltus/core/internal/views/series"
	"saltus/core/internal/views/spectrum"
	"saltus/core/internal/views/spread"
	"saltus/core/internal/views/tornado"
)

// Views lists every view, in the order of the page.
func Views() []plot.View {
	return []plot.View{
		spread.In(dots.In(phase.View())),
		rate.View(),
		spread.In(dots.In(series.View())),
		outcomes.View(),
		diagram.View(),
		chart.View(),
		basins.View(),
		returnmap.View(),
		orbits.View(),
		lyapunov.View(),
		spectrum.View(),
		landscape.View(),
		tornado.View(),
		fit.View(),
	}
}
