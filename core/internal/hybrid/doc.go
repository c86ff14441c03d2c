// Package hybrid follows flows and jumps: it fires thresholds and clocks, locates switches, carries
// tangents across both, and says why a run stopped.
//
// [Compile] turns a model into a [System]. A [Solver] of that system holds a few Runs, which advance
// alone or abreast with the same result. The kernel takes steps until one needs attention; the
// rules for impulses (docs/language.md) are then applied here, in Go. [Solver.Drive] and [Convoy] are
// the two ways to go abreast.
//
// # The parts of a run
//
// A [Run] coordinates these. Each owns its state, and knows only parts above it, never the run.
//
//	lane           the run's cells, and what is read off them        lane.go, twins.go
//	memory         the past, in a run with delays                    memory.go, overlap.go, restraint.go
//	report         the outcome and the warnings                      report.go
//	magnitudes     densities, scales and error floors                magnitude.go
//	field          the rates in force, mixed where motion slides     filippov.go, slide.go, mixed.go
//	stretch        the last step and its dense output                stretch.go
//	standstill     whether a crossing is only the solver's error     standstill.go, response.go
//	watch          the guards, and their first crossing in a step    crossing.go, arrival.go
//	modes          the sides of the switches                         mode.go
//	pace           steps taken back, and the choice of method        pace.go, stiffness.go
//	implicit       Radau's method on the field                       implicit.go, passengers.go, dormant.go
//	luck           draws, hazards and Brownian paths                 random.go, hazard.go, noise_run.go
//	linearization  tangents across an instant                        saltation.go, kick.go
//	carrier        derivatives by parameters across an instant       carrier.go, columns_flow.go, columns_border.go
//	diagnosis      why a run cannot go on                            diagnosis.go
//	passage        the rules for an instant, and the agenda          passage.go, jump.go, open.go, clock.go,
//	                                                                 lag.go, echo.go
//
// The compiler writes what the kernel does: compile.go, step.go, switch.go, screen.go, narrow.go,
// variational.go, columns.go, factor.go, delay.go, noise.go, express.go and express_cross.go. Plain maps and chains of random impulses
// have short cuts past the rules, in generation.go and chain.go. Uneventful instants pass in hasten.go and skim.go.
//
// # Where to extend it
//
//	another kind of step         an ode.Method, chosen in addStep; or a goMethod, taken by Run.stepBy
//	something due at a time      an entry of the agenda.Agenda, taken in passage.arrive
//	state besides the variables  a field of the [Snapshot], read in Run.Resume
//	another kind of section      a policy for its guard in section.go, and poincare's section
package hybrid
