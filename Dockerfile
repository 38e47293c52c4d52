FROM python:3.11-slim-bookworm AS build

RUN python -m venv /opt/guardband
WORKDIR /source
COPY requirements.txt .
RUN /opt/guardband/bin/pip install --no-cache-dir --requirement requirements.txt
COPY . .
RUN /opt/guardband/bin/pip install --no-cache-dir --no-deps .


FROM python:3.11-slim-bookworm

# Pango sets the PDFs. The fonts are for names in scripts that Guardband's own typefaces lack.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fontconfig \
        fonts-dejavu-core \
        fonts-noto-cjk \
        libharfbuzz-subset0 \
        libpango-1.0-0 \
        libpangoft2-1.0-0 \
    && rm -rf /var/lib/apt/lists/*
RUN useradd --create-home --user-group --uid 10001 guardband \
    && install --directory --owner guardband --group guardband --mode 700 /data
COPY --from=build /opt/guardband /opt/guardband

ENV PATH=/opt/guardband/bin:$PATH
ENV GUARDBAND_DATA=/data
ENV PYTHONUNBUFFERED=1
USER guardband
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["guardband", "serve", "--host", "0.0.0.0"]
