package chance

import "math"

// Poisson is the quantile at u of the Poisson law. It is NaN unless the mean is finite and not negative.
func Poisson(u, mean float64) float64 {
	if !(mean >= 0 && mean < math.Inf(1) && u > 0 && u < 1) {
		return math.NaN()
	}
	return counts{trials: math.Inf(1), mean: mean}.quantile(u)
}

// Binomial is the quantile at u of the number of successes in trials with the chance p. It is NaN
// unless trials is whole and p between 0 and 1, up to rounding.
func Binomial(u, trials, p float64) float64 {
	const rounding = 1e-12
	n := math.Round(trials)
	if !(n >= 0 && math.Abs(trials-n) <= rounding*(n+1) && p >= -rounding && p <= 1+rounding && u > 0 && u < 1) {
		return math.NaN()
	}
	if p = min(max(p, 0), 1); p > 0.5 {
		return n - counts{n, 1 - p, float64(n * (1 - p))}.quantile(1-u)
	}
	return counts{n, p, float64(n * p)}.quantile(u)
}

// counts is a binomial law with p up to 1/2, or with infinitely many trials and p = 0 Poisson's.
type counts struct{ trials, p, mean float64 }

const (
	// Below smallMean the masses are added up from 0.
	smallMean = 24
	// Above hugeVariance the expansion errs by less than the rounding of a sum of masses would.
	hugeVariance = 1e9
	// negligible is the share of a sum at which its terms are dropped.
	negligible = 1e-17
)

// quantile uses the normal expansion of Giles (2016), and adds up masses only where that is too near a
// whole number to decide. So its mean cost does not grow with the mean.
func (c counts) quantile(u float64) float64 {
	if c.mean < smallMean {
		mass := c.mass(0)
		return c.climb(u, 0, mass, mass)
	}
	w, pq, variance := Probit(u), float64(c.p*(1-c.p)), float64(c.mean*(1-c.p))
	ww, spread := float64(w*w), math.Sqrt(variance)
	guess := c.mean + float64(spread*w) + polynomial(c.p, 2+ww, 2-float64(2*ww))/6 +
		w*polynomial(pq, -2-ww, 14-float64(2*ww))/(72*spread)
	k, doubt := math.Floor(guess), polynomial(ww, 1./10, 1./20, 1./40)/variance
	if variance > hugeVariance || guess-k > doubt && k+1-guess > doubt && ww < variance/4 {
		return k
	}
	return c.correct(u, min(max(k, 0), c.trials))
}

// ratio is the mass at k + 1 over that at k.
func (c counts) ratio(k float64) float64 {
	return (c.mean - float64(k*c.p)) / ((k + 1) * (1 - c.p))
}

// climb goes up from k, which has the given mass and the given sum of masses up to it.
func (c counts) climb(u, k, mass, sum float64) float64 {
	for ; sum < u && mass > negligible*sum && k < c.trials; k++ {
		mass = float64(mass * c.ratio(k))
		sum += mass
	}
	return k
}

// correct finds the quantile from a guess k, by the sum of the smaller tail.
func (c counts) correct(u, k float64) float64 {
	mass, tail := c.mass(k), 0.0
	if u <= 0.5 {
		for j, term := k, mass; j >= 0 && term > negligible*tail; j-- {
			tail, term = tail+term, term/c.ratio(j-1)
		}
		for ; k > 0 && tail-mass >= u; k-- {
			tail, mass = tail-mass, mass/c.ratio(k-1)
		}
		return c.climb(u, k, mass, tail)
	}
	for j, term := k, float64(mass*c.ratio(k)); term > negligible*tail; j++ {
		tail, term = tail+term, float64(term*c.ratio(j+1))
	}
	for ; tail > 1-u && k < c.trials; k++ {
		mass = float64(mass * c.ratio(k))
		tail -= mass
	}
	for ; k > 0 && tail+mass <= 1-u; k-- {
		tail, mass = tail+mass, mass/c.ratio(k-1)
	}
	return k
}

// mass is the chance of k, in the form of Loader (2000), which does not cancel.
func (c counts) mass(k float64) float64 {
	poisson, rest := math.IsInf(c.trials, 1), c.trials-k
	switch {
	case k == 0 && poisson:
		return Exp(-c.mean)
	case k == 0:
		return Exp(c.trials * log1p(-c.p))
	case rest == 0:
		return Exp(k * Log(c.p))
	case poisson:
		return Exp(-stirlingError(k)-deviance(k, c.mean)) / math.Sqrt(2*math.Pi*k)
	}
	errors := stirlingError(c.trials) - stirlingError(k) - stirlingError(rest)
	return Exp(errors-deviance(k, c.mean)-deviance(rest, c.trials-c.mean)) / math.Sqrt(2*math.Pi*k*rest/c.trials)
}

// stirlingError is log k! less Stirling's formula for it.
func stirlingError(k float64) float64 {
	const seriesSuffices = 16
	if k < seriesSuffices {
		return stirlingError(k+1) + float64((k+0.5)*log1p(1/k)) - 1
	}
	return polynomial(1/(k*k), 1./12, -1./360, 1./1260, -1./1680, 1./1188) / k
}

// deviance is k log(k / mean) + mean - k.
func deviance(k, mean float64) float64 {
	if s := (k - mean) / (k + mean); math.Abs(s) < 0.1 {
		return float64((k-mean)*s) + float64(2*k*s*atanhTail(s))
	}
	return float64(k*Log(k/mean)) + mean - k
}
