"""Settings, read from GOTEJO_* variables."""

from pathlib import Path

from platformdirs import user_data_path
from pydantic import Field, field_validator
from pydantic_settings import BaseSettings, SettingsConfigDict


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="GOTEJO_", env_ignore_empty=True)

    host: str = "127.0.0.1"
    port: int = Field(8000, ge=0, le=65535)
    workers: int = Field(1, ge=1, le=64)
    data_dir: Path = Field(default_factory=lambda: user_data_path("gotejo", appauthor=False))
    database_url: str | None = None
    public_url: str | None = Field(None, pattern=r"^https?://[^/\s]+/?$")
    allow_anonymous: bool = True
    rate_limit_per_minute: int = Field(30_000, ge=1)
    long_calculations: int = Field(1, ge=1, le=8)
    calculation_queue_limit: int = Field(32, ge=0, le=1000)
    calculation_wait_s: float = Field(30, gt=0, le=3600)
    job_threads: int = Field(1, ge=0, le=8)
    job_time_limit_s: float = Field(300, gt=0, le=86_400)
    jobs_per_user: int = Field(5, ge=1)
    job_queue_limit: int = Field(100, ge=1)
    job_expiry_days: float = Field(7, gt=0, le=36_500)
    job_unsaved_mb: int = Field(1000, ge=1)
    job_patience_s: float = Field(30, ge=1, le=3600)
    tiles_url: str | None = Field(None, pattern=r"^https?://[A-Za-z0-9.-]+(:[0-9]+)?/\S+$")
    tiles_attribution: str = ""
    tiles_max_zoom: int = Field(19, ge=0, le=24)

    @field_validator("tiles_url")
    @classmethod
    def _names_a_tile(cls, url: str | None) -> str | None:
        if url and not all(each in url.replace("{-y}", "{y}") for each in ("{z}", "{x}", "{y}")):
            raise ValueError("it must hold {z}, {x} and {y}")
        return url
