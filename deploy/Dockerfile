# From the repository's root: docker build --file deploy/Dockerfile --tag folga .
FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/folga
COPY . /source
RUN /opt/folga/bin/pip install --no-cache-dir --constraint /source/requirements.txt /source

FROM python:3.11-slim-bookworm
# Bookworm's pg_dump is version 15. It must be no older than the server in compose.yaml.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends postgresql-client \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --home-dir /data folga \
    && install --directory --owner folga --group folga --mode 700 /data /meters /backups
COPY --from=build /opt/folga /opt/folga
ENV PATH=/opt/folga/bin:$PATH FOLGA_DATA_DIR=/data FOLGA_BIND=0.0.0.0:8000 PYTHONUNBUFFERED=1
USER folga
WORKDIR /data
EXPOSE 8000
CMD ["gunicorn", "--config", "python:folga.web_server"]
