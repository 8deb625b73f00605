"""The columns that a weather file may have."""

from app.base import units as U
from app.base.languages import N_
from app.base.units import Quantity, Unit
from app.formats.tables.columns import Column


def _figure(name: str, label: str, quantity: Quantity, largest: float) -> Column:
    return Column(name, label, quantity=quantity, required=False, largest=largest)


def _time(name: str, label: str) -> Column:
    return Column(name, label, kind="text", required=False)


TIMES = DATE, YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR = (
    _time("date", N_("Date")),
    _time("year", N_("Year")),
    _time("month", N_("Month")),
    _time("day", N_("Day")),
    _time("day_of_year", N_("Day of the year")),
    _time("hour", N_("Hour")),
)
TEMPERATURES = HIGH, LOW, MEAN, DEW = (
    _figure("max_temperature_c", N_("Max. temperature"), U.TEMPERATURE, 60),
    _figure("min_temperature_c", N_("Min. temperature"), U.TEMPERATURE, 60),
    _figure("temperature_c", N_("Temperature"), U.TEMPERATURE, 60),
    _figure("dew_point_c", N_("Dew point"), U.TEMPERATURE, 60),
)
HUMIDITIES = WETTEST, DRIEST, HUMIDITY = (
    _figure("max_humidity_percent", N_("Max. humidity"), U.PERCENT, 105),
    _figure("min_humidity_percent", N_("Min. humidity"), U.PERCENT, 105),
    _figure("mean_humidity_percent", N_("Mean humidity"), U.PERCENT, 105),
)
VAPOUR = _figure("vapour_pressure_kpa", N_("Vapour pressure"), U.VAPOUR_PRESSURE, 8)
WIND = _figure("wind_m_per_s", N_("Wind"), U.WIND, 60)
SUNSHINE = _figure("sunshine_h", N_("Sunshine"), U.HOURS, 744)
# Each of these three is a total for its row's hour, day or month. Its twin in `RATES` is a mean rate.
RADIATION = _figure("radiation_mj_per_m2", N_("Solar radiation"), Quantity(Unit("MJ/m²", 2)), 1500)
ETO = _figure("eto_mm", "ETo", U.DEPTH, 600)
RAIN = _figure("rain_mm", N_("Rain"), U.DEPTH, 10_000)
RATES = {
    RADIATION: _figure("radiation_mj_per_m2_per_day", RADIATION.label, U.RADIATION, 130),
    ETO: _figure("eto_mm_per_day", ETO.label, U.DAILY_DEPTH, 50),
    RAIN: _figure("rain_mm_per_day", RAIN.label, U.DAILY_DEPTH, 5000),
}
TOTALS = {rate: total for total, rate in RATES.items()}
FIGURES = (*TEMPERATURES, *HUMIDITIES, VAPOUR, WIND, SUNSHINE, *RATES)
COLUMNS = (*TIMES, *FIGURES, *TOTALS)
