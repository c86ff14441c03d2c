/** What a new lesson starts from: short enough to read at a glance. */
export const template = `---
lesson: 1
title: How much can be fished?
about: A stock under a fixed quota.
---

\`\`\`values
r: 0.4 to 0.8 by 0.05
K: 80, 100, 120
\`\`\`

\`\`\`model fishery
x' = r*x*(1 - x/K) - H    "stock"
r = {{r}};  K = {{K}};  x(0) = K
H = 6 in [0, 30]    "quota"
when x falls to 0: stop
\`\`\`

A stock of fish grows as $x' = rx(1 - x/K) - H$. Yours has $r = {{r}}$ and $K = {{K}}$. Raise the quota $H$ until it collapses.

\`\`\`plot
model: fishery
view: series
controls: H
until: 40
zoom: series.x:0..{{1.05*K}}
title: The stock under a quota
\`\`\`

::: number largest
model: fishery
answer: fold H
within: 2%

What is the largest quota that the stock can bear?

::: hint
At which stock is the growth fastest?
:::

::: solution
The growth is greatest at $x = K/2$, where it is $rK/4 = {{r*K/4}}$.
:::
:::
`;
