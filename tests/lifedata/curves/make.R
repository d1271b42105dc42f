# Writes the reference curves of test_curves.py: Rscript make.R, in this folder.
# Made with survival 3.5-3. The data are simulated, and rounded so that ages tie.
library(survival)
set.seed(1)
store <- function(name, rows, time, fit, ...) {
  if (!is.null(rows)) write.csv(rows, paste0(name, "-data.csv"), row.names = FALSE)
  write.csv(data.frame(time, survival = fit$surv, ...), paste0(name, "-curve.csv"), row.names = FALSE)
}

# Kaplan-Meier with late entry and counts. R is given one row for each unit.
entry <- round(runif(60, 0, 12)) * rbinom(60, 1, 0.7)
rows <- data.frame(entry, time = entry + ceiling(rweibull(60, 1.5, 10)),
                   failed = rbinom(60, 1, 0.6), count = sample(5, 60, TRUE))
units <- rows[rep(1:60, rows$count), ]
for (age in c(0, 6)) {
  fit <- summary(survfit(Surv(pmax(entry, age), time, failed) ~ 1, units[units$time > age, ],
                         conf.type = "log-log", conf.int = 0.9))
  store(paste0("entry", age), if (age == 0) rows, fit$time, fit,
        at_risk = fit$n.risk, failed = fit$n.event, lower = fit$lower, upper = fit$upper)
}

# Turnbull: overlapping intervals, with exact times, open ends and counts. R's iteration stops
# once no value moves by 5e-5, which leaves errors of about 1e-3.
life <- rweibull(50, 1.5, 10)
lower <- pmax(0, floor(life - runif(50, 0, 4)))
upper <- ifelse(runif(50) < 0.2, Inf, ceiling(life + runif(50, 0, 4)))
lower[1:8] <- upper[1:8] <- round(life[1:8], 1) + 0.05
lower[upper == Inf & lower == 0] <- 1
rows <- data.frame(lower, upper, count = sample(5, 50, TRUE))
units <- rows[rep(1:50, rows$count), ]
fit <- summary(survfit(Surv(ifelse(lower == 0, NA, lower), ifelse(upper == Inf, NA, upper),
                            type = "interval2") ~ 1, units), times = 1:20)
store("intervals", rows, fit$time, fit)
