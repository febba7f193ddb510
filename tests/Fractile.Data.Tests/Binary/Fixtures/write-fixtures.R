# Writes the Stata, SPSS and SAS fixtures, and the clean CSV of the same survey, with haven.
# Run in tests/Fractile.Data.Tests:  LC_ALL=C.UTF-8 Rscript Binary/Fixtures/write-fixtures.R
library(haven)

plain <- data.frame(
  id = 1:9,
  region = c(1L, 2L, 3L, 1L, NA, 2L, 3L, 3L, 1L),
  sex = c(1, 2, 2, 1, 1, 2, NA, 1, 2),
  income = c(31250.5, NA, 0, -1200.25, 0.1, NA, 98765432.1, 151, NA),
  weight = c(44.21, 1 / 8, 15.1, 20.36, 1e-7, 1e15, 152, -99, 3.3),
  town = c("Zürich", "Genève", NA, "Bern", "La Chaux-de-Fonds", "Bern", "12345678", "Zürich", "Biel"),
  visit = as.Date(c("2020-02-29", "1959-12-31", "1960-01-01", NA, "1999-12-31", "2024-07-01", "1900-03-01", "2020-02-29", "2038-01-20")),
  start = as.POSIXct("2021-03-04 05:06:07", tz = "UTC") + c(0, 1, 3600, NA, 86400, -2e9, 1e8, 59, 60)
)
write.csv(plain, "Binary/Fixtures/survey.csv", row.names = FALSE, na = "")

survey <- plain
survey$region <- factor(plain$region, labels = c("North", "Süd", "West"))
survey$sex <- labelled(plain$sex, c(Male = 1, Female = 2), label = "Sex")
attr(survey$income, "label") <- "Income in francs, à l'année"

with_tags <- function(tags) {
  survey$income[c(2, 6)] <- tagged_na(tags)
  survey
}

# Stata 8, 10, 12, 13, 14 and 15 write formats 113, 114, 115, 117, 118 and 119.
releases <- c("113" = 8, "114" = 10, "115" = 12, "117" = 13, "118" = 14, "119" = 15)
for (format in names(releases)) {
  write_dta(with_tags(c("a", "z")), sprintf("Stata/Fixtures/survey-%s.dta", format), version = releases[[format]])
}

essay <- paste(rep("0123456789é", 200), collapse = "")
remarks <- data.frame(remark = c(essay, "short", "", "short", essay), id = 1:5, reply = c("yes", essay, "no", "short", "no"))
for (format in c("117", "118", "119")) {
  write_dta(remarks, sprintf("Stata/Fixtures/remarks-%s.dta", format), version = releases[[format]])
}

spss <- survey
spss$income[c(2, 6)] <- c(-9, 99999999)
spss$income <- labelled_spss(spss$income, c(Refused = -9), na_values = -9, na_range = c(99999990, Inf), label = attr(survey$income, "label"))
spss$sex <- labelled_spss(replace(plain$sex, 7, 9), c(Male = 1, Female = 2, Unknown = 9), na_values = c(7, 8, 9), label = "Sex")
write_sav(spss, "Spss/Fixtures/survey-plain.sav", compress = "none")
write_sav(spss, "Spss/Fixtures/survey-bytecode.sav", compress = "byte")
write_sav(spss, "Spss/Fixtures/survey.zsav", compress = "zsav")

texts <- data.frame(remark_of_the_interviewer = remarks$remark, remark_number = remarks$id)
texts$short_code <- labelled_spss(c("M", "F", "X", "F", "M"), c(Male = "M", Female = "F"), na_values = "X")
texts$long_code <- labelled_spss(c("agriculture", "refused", "manufacturing", "unknown", "agriculture"),
                                 c(Farms = "agriculture", Factories = "manufacturing"), na_values = c("refused", "unknown"))
texts$time_of_day <- hms::hms(c(0, 3661, NA, 86399, 90000))
write_sav(texts, "Spss/Fixtures/texts.sav")

sas <- with_tags(c("A", "Z"))
write_xpt(sas, "Sas/Fixtures/survey-5.xpt", version = 5, name = "survey")
write_xpt(sas, "Sas/Fixtures/survey-8.xpt", version = 8, name = "survey")
write_sas(sas, "Sas/Fixtures/survey.sas7bdat")

long <- data.frame(household_income_per_year = c(1, 2), day_of_the_interview = as.Date(c("2020-01-02", NA)))
attr(long[[1]], "label") <- "Income of the household from all sources, before tax and transfers"
write_xpt(long, "Sas/Fixtures/long-labels.xpt", name = "long")
attr(long[[1]], "format.sas") <- "INCOMEBRACKETS12."
write_xpt(long, "Sas/Fixtures/long-formats.xpt", name = "long")
