FROM python:3.11-slim-bookworm

RUN apt-get update \
    && apt-get install --yes --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 \
        fontconfig fonts-dejavu-core fonts-noto-core fonts-noto-cjk \
    && rm -rf /var/lib/apt/lists/*

WORKDIR /src
COPY requirements.txt .
RUN pip install --no-cache-dir --no-deps --requirement requirements.txt
COPY pyproject.toml README.md ./
COPY backend backend
COPY frontend frontend
RUN pip install --no-cache-dir --no-deps .

RUN useradd --create-home --uid 10001 standbook && install --directory --owner standbook --mode 700 /data
USER standbook
WORKDIR /home/standbook
ENV STANDBOOK_DATA=/data PYTHONUNBUFFERED=1
EXPOSE 8000
CMD ["gunicorn", "--config", "python:standbook.web.gunicorn_settings", "--bind", "0.0.0.0:8000"]
