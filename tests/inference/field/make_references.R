# Writes data.csv: public data sets from R packages, as lower, upper, counts and entry.
# Writes survreg.csv: survreg's fits to those without late entry, which it cannot take.
# Run in this folder with Rscript; then run make_references.py.
library(survival)
data(reliability)
data(list = c("bcdeter", "psych", "larynx", "baboon"), package = "KMsurv")
channing <- subset(boot::channing, exit > entry) # five residents were watched for no time
rows <- function(lower, upper, counts = 1, entry = 0) {
  aggregate(counts ~ lower + upper + entry, subset(data.frame(lower, upper, counts, entry), counts > 0), sum)
}
timed <- function(time, failed, entry = 0) rows(time, ifelse(failed == 1, time, Inf), 1, entry)
one_look <- function(age, failed, seen) rows(c(0 * age, age), c(age, Inf * age), c(failed, seen - failed))
yearly <- with(channing, data.frame(year = floor(exit / 12), entry = entry / 12, exit = exit / 12, cens))
sets <- list(
  "survival::genfan" = with(genfan, timed(hours, status)),
  "MASS::gehan" = with(MASS::gehan, timed(time, cens)),
  "MASS::motors" = with(MASS::motors, timed(time, cens)),
  "survival::cracks" = with(cracks, rows(c(0, days), c(days, Inf), c(fail, 167 - sum(fail)))),
  "KMsurv::bcdeter" = with(bcdeter, rows(lower, ifelse(is.na(upper), Inf, upper))),
  "survival::turbine" = with(turbine, one_look(100 * hours, failed, inspected)),
  "MASS::menarche" = with(MASS::menarche, one_look(Age, Menarche, Total)),
  "KMsurv::baboon" = with(baboon, rows(time * observed, time)),
  "boot::channing" = with(channing, timed(exit, cens, entry)),
  "KMsurv::psych" = with(psych, timed(age + time, death, age)),
  "KMsurv::larynx" = with(larynx, timed(age + time, delta, age)),
  # Deaths known only to the year of age: intervals and late entry together.
  "boot::channing by year" = with(yearly, rows(
    ifelse(cens == 1, pmax(year, entry), exit), ifelse(cens == 1, year + 1, Inf), 1, entry))
)
data <- do.call(rbind, Map(cbind, data = names(sets), sets))
write.csv(data, "data.csv", row.names = FALSE, quote = FALSE)

laws <- c(weibull = "weibull", lognormal = "lognormal", log_logistic = "loglogistic", exponential = "exponential")
fits <- NULL
for (name in names(sets)) for (law in names(laws)) {
  d <- sets[[name]]
  if (any(d$entry > 0)) next
  y <- with(d, Surv(ifelse(lower == 0, NA, lower), ifelse(upper == Inf, NA, upper), type = "interval2"))
  fit <- survreg(y ~ 1, weights = d$counts, dist = laws[[law]], rel.tolerance = 1e-13, maxiter = 200)
  fits <- rbind(fits, data.frame(
    data = name, family = law, centre = unname(coef(fit)), spread = fit$scale,
    loglik = fit$loglik[1], centre_error = sqrt(vcov(fit)[1, 1]),
    source = paste("survival", packageVersion("survival"))))
}
write.csv(fits, "survreg.csv", row.names = FALSE, quote = FALSE)
